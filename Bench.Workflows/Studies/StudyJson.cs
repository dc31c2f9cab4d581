using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Bench.Core;
using Bench.Core.Records;
using Bench.Core.Storage;
using Bench.Core.Studies;

namespace Bench.Workflows.Studies;

/// <summary>How study.json and log.json are spelled and read.</summary>
internal static class StudyJson
{
    private static readonly StudyJsonContext Context = new(Options());

    public static byte[] BytesOf(Study study) => JsonSerializer.SerializeToUtf8Bytes(study, Context.Study);

    public static byte[] BytesOf(StudyLog log) => JsonSerializer.SerializeToUtf8Bytes(log, Context.StudyLog);

    public static string SealOf(StudyLog log) =>
        JsonDigest.Of(JsonSerializer.SerializeToElement(log with { Seal = null }, Context.StudyLog));

    public static Study ReadStudy(string path) => Read(path, Context.Study, IsSound);

    public static StudyLog ReadLog(string path) => Read(path, Context.StudyLog, IsSound);

    private static T Read<T>(string path, JsonTypeInfo<T> type, Func<T, bool> isSound)
    {
        var document = StoredJson.Read(path, type);
        return isSound(document) ? document : throw InputException.In(path, null, "the file is damaged.");
    }

    private static bool IsSound(Study study)
    {
        IEnumerable<object?> listed = [.. study.Files, .. study.Design.Units, .. study.Design.Operators];
        return listed.All(item => item is not null) && DesignRules.WhyNot(study.Design) is null;
    }

    private static bool IsSound(StudyLog log) =>
        log.Signatures.All(signature => signature is not null)
        && log.Runs.All(run => run is not null && IsPlainName(run.Folder));

    // A run's name is joined to the study's path, and must not lead out of it.
    private static bool IsPlainName(string name) =>
        name.Length > 0 && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_');

    private static JsonSerializerOptions Options()
    {
        var options = StoredJson.NewOptions();
        options.IgnoreReadOnlyProperties = true;
        options.RespectRequiredConstructorParameters = true;
        options.Converters.Add(StoredJson.Words<SignatureRole>());
        return options;
    }
}

[JsonSerializable(typeof(Study))]
[JsonSerializable(typeof(StudyLog))]
internal sealed partial class StudyJsonContext : JsonSerializerContext;
