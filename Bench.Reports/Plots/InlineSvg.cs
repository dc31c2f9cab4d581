using System.Net;
using System.Text.RegularExpressions;

namespace Bench.Reports.Plots;

/// <summary>Makes Skia's SVG document fit to stand in a page among others: scalable, named and small.</summary>
internal static partial class InlineSvg
{
    public static string From(string document, int width, int height, string description)
    {
        var start = document.IndexOf('>', document.IndexOf("<svg", StringComparison.Ordinal)) + 1;
        var content = Indentation().Replace(document[start..], "");
        return $"""<svg viewBox="0 0 {width} {height}" role="img" aria-label="{WebUtility.HtmlEncode(description)}">{content}""";
    }

    [GeneratedRegex(@"\r?\n\t*")]
    private static partial Regex Indentation();
}
