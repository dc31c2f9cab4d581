using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Bench.Core.Settings;

/// <summary>
/// Turns TOML into settings that remember their lines. It walks Tomlyn's syntax tree, as the serializer forgets them.
/// </summary>
internal static partial class TomlReader
{
    // No file needs more than four. The parser's memory grows with the square of their number.
    private const int MostDotsInAKey = 64;

    public static SettingsTable Read(string text, string file)
    {
        var document = Parse(text, file);
        var root = new SettingsTable(file, "", 0);
        Fill(root, document.KeyValues);
        foreach (var header in document.Tables)
        {
            var (keys, line) = (KeysOf(header.Name!), LineOf(header.Name!));
            var parent = Descend(root, keys[..^1], line);
            Fill(
                header is TableArraySyntax ? parent.Append(keys[^1], line) : parent.Open(keys[^1], line),
                header.Items
            );
        }

        return root;
    }

    private static DocumentSyntax Parse(string text, string file)
    {
        if (text.Contains('\0'))
        {
            throw InputException.In(file, null, "it is not a text file. Parts, fixtures and plans are TOML.");
        }

        RefuseEndlessKeys(text, file);
        try
        {
            var document = SyntaxParser.Parse(text, file, true);
            if (document.Diagnostics.FirstOrDefault(d => d.Kind == DiagnosticMessageKind.Error) is not { } error)
            {
                return document;
            }

            var line = error.Span.Start.Line;
            throw InputException.In(
                file,
                $"line {line + 1}",
                Explained(text.Split('\n').ElementAtOrDefault(line) ?? "", error.Message)
            );
        }
        catch (TomlException e)
        {
            throw InputException.In(file, null, $"this is not valid TOML: {e.Message.ReplaceLineEndings(" ")}", e);
        }
    }

    private static void RefuseEndlessKeys(string text, string file)
    {
        foreach (var (index, line) in text.Split('\n').Index())
        {
            if (line.Count('.') > MostDotsInAKey && HasEndlessKey(line))
            {
                throw InputException.In(file, $"line {index + 1}", $"a key has more than {MostDotsInAKey} dots in it.");
            }
        }
    }

    // Outside texts and comments, a dot is in a key or in a number, and a number has only one.
    private static bool HasEndlessKey(string line)
    {
        static bool HasTooManyDots(string text) => text.Count('.') > MostDotsInAKey;
        return HasTooManyDots(line) && TextOrComment().Replace(line, "").Split('=', ',').Any(HasTooManyDots);
    }

    /// <summary>Names the slips that people make most, which the parser reports only as unexpected tokens.</summary>
    private static string Explained(string line, string parserMessage)
    {
        var code = line.Split('#')[0];
        if (parserMessage.Contains("already", StringComparison.Ordinal))
        {
            return "this key or table is given twice.";
        }

        if (code.Any("“”‘’„\u0093\u0094".Contains))
        {
            return "these are typographic quotes. Use straight ones (\").";
        }

        if (BackslashInQuotes().IsMatch(code))
        {
            return "a backslash in double quotes is an escape. Put a Windows path in single quotes.";
        }

        return UnquotedValue().Match(code) is { Success: true } value
            ? $"text, and a number with a unit or a comma, needs quotes: \"{value.Groups[1].Value}\"."
            : $"this is not valid TOML: {parserMessage.ReplaceLineEndings(" ")}";
    }

    private static void Fill(SettingsTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var (keys, line) = (KeysOf(pair.Key!), LineOf(pair.Key!));
            var parent = Descend(table, keys[..^1], line);
            parent.Add(SettingOf(parent, keys[^1], line, pair.Value!));
        }
    }

    private static Setting SettingOf(SettingsTable parent, string key, int line, ValueSyntax syntax) =>
        new(
            parent,
            key,
            line,
            syntax switch
            {
                StringValueSyntax text => text.Value ?? "",
                IntegerValueSyntax integer => integer.Value,
                FloatValueSyntax number => number.Value,
                BooleanValueSyntax flag => flag.Value,
                ArraySyntax array => array
                    .Items.Select(item => SettingOf(parent, key, LineOf(item.Value!), item.Value!))
                    .ToList(),
                InlineTableSyntax inline => TableOf(parent.Child(key, line), inline),
                _ => ((DateTimeValueSyntax)syntax).Token!.Text!,
            }
        );

    private static SettingsTable TableOf(SettingsTable table, InlineTableSyntax inline)
    {
        Fill(table, inline.Items.Select(item => item.KeyValue!));
        return table;
    }

    private static SettingsTable Descend(SettingsTable table, string[] keys, int line) =>
        keys.Aggregate(table, (parent, key) => parent.Open(key, line));

    private static string[] KeysOf(KeySyntax key) =>
        [
            .. key
                .DotKeys.Select(dotted => dotted.Key)
                .Prepend(key.Key)
                .Select(k => (k is BareKeySyntax bare ? bare.Key!.Text : ((StringValueSyntax)k!).Value) ?? ""),
        ];

    private static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;

    [GeneratedRegex(@"""(?>[^""\\]|\\.)*""|'[^']*'|#.*")]
    private static partial Regex TextOrComment();

    [GeneratedRegex(@"""[^""]*\\[^""]*""")]
    private static partial Regex BackslashInQuotes();

    [GeneratedRegex(@"=\s*(?!true\b|false\b|[0-9.]+\s*(?:,\s|}|$))([^\s""'\[{=][^""'=}]{0,60}?)\s*(?:,\s|}|$)")]
    private static partial Regex UnquotedValue();
}
