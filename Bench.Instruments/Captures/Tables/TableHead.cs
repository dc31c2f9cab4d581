using System.Text;
using Bench.Core;
using CsvHelper;

namespace Bench.Instruments.Captures.Tables;

/// <summary>The start of a table as text: the rows above its data, and its first rows of data. Both are found by content.</summary>
internal sealed class TableHead
{
    private const int MostRowsAbove = 1000;
    private const int SampleRows = 256;

    private readonly string path;
    private readonly TextBlock block;

    private TableHead(string path, TextBlock block, char separator)
    {
        (this.path, this.block) = (path, block);
        Options = new CsvReaderOptions { Separator = separator, HasHeader = false, AllowLineBreaksInQuotes = false };
        var rows = new List<Row>();
        int first = -1, timeColumn = -1;
        using var csv = CsvReader.Create(block.Bytes, Options);
        while (rows.Count < (first < 0 ? MostRowsAbove : first + SampleRows) && csv.Read())
        {
            var cells = new string[csv.FieldCount];
            for (var i = 0; i < cells.Length; i++)
            {
                cells[i] = TextSource.Decode(Cells.Trimmed(csv.GetSpan(i))).Trim();
            }

            if (new Row(cells, (int)csv.ByteOffset) is not { Width: > 0 } row || (Cells.IsAside(csv.RawRecord) && (first >= 0 || cells[0] is not ['#', ..])))
            {
                continue;
            }

            rows.Add(row);
            if (first >= 0)
            {
                continue;
            }

            // A lone number may be part of a title, so without a time column it takes two rows that start with one.
            if (Array.FindIndex(cells, cell => Title.Of(cell).NamesTime) is >= 0 and var titled)
            {
                timeColumn = titled;
            }
            else if (rows.Count > 1 && rows[^2].StartsWithNumber && row.StartsWithNumber && !rows[^2].Cells.Any(cell => Title.Of(cell).NamesTime))
            {
                first = rows.Count - 2;
            }
            else if (row.HasSettingsBesideData || (timeColumn >= 0 && IsStamp(row[timeColumn])))
            {
                first = rows.Count - 1;
            }
        }

        first = first >= 0 ? first : rows is [.., { StartsWithNumber: true }] ? rows.Count - 1 : rows.Count;

        // Older Siglent scopes fill a margin with settings, beside both the header and the first rows of data.
        var margin = first < rows.Count ? Array.FindIndex(rows[first].Cells, cell => cell.Length > 0) : 0;
        var start = first;
        while (margin > 1 && start > 0 && IsStamp(rows[start - 1][margin]) && rows[start - 1][margin - 1].Length == 0)
        {
            start--;
        }

        Settings = first < rows.Count && rows[first].HasSettingsBesideData ? rows : rows[..first];
        rows = start == first ? rows : rows.ConvertAll(row => new Row([.. row.Cells.Select((cell, i) => i < margin ? "" : cell)], row.Offset));
        (Above, Sample) = (rows[..start].FindAll(row => row.Width > 0), rows[start..].FindAll(row => row.Width > 0));
    }

    public CsvReaderOptions Options { get; }

    /// <summary>Settings, comments, titles and the header. Empty rows are left out.</summary>
    public List<Row> Above { get; }

    public List<Row> Sample { get; }

    /// <summary>The rows that may hold settings: those above the data, and those that have them beside it.</summary>
    public List<Row> Settings { get; }

    /// <summary>The sample's last row is the file's, and may have been cut.</summary>
    public bool SampleMayBeCut => block.EndsMidLine && Sample.Count < SampleRows;

    public string Path => path;

    /// <summary>A comma, where some cell can be read in no other way and none speaks for a point.</summary>
    public char DecimalMark => Proves(',') && !Proves('.') ? ',' : '.';

    public static TableHead Read(string path, TextBlock block)
    {
        // The comma comes last, since the other separators are chosen to leave it free for decimals.
        var heads = "\t;|,".Where(separator => separator == ',' || block.Bytes.Span.Contains((byte)separator)).Select(separator => new TableHead(path, block, separator)).ToList();
        return heads.Find(head => head.Most(row => row.Filled > 1 || (row.Cells.Length > 1 && head.Above is [.., { Filled: > 1 }])))
            ?? heads.Find(head => head.Most(row => row.Cells.Length > 1))
            ?? (heads[^1].Sample.Count > 0 ? heads[^1] : heads.FindLast(head => head.Above.Exists(row => row.Width > 1 && row.Titles.Any(title => title.NamesTime))) ?? heads[^1]);
    }

    public InputException Error(Row? row, string cause) => InputException.In(path, row is null ? null : block.PlaceOf(row.Offset), cause);

    /// <summary>Takes the first row of data for a header after all, as when channels are named 0, 1, 2.</summary>
    public void PromoteFirstRow()
    {
        Above.Add(Sample[0]);
        Sample.RemoveAt(0);
    }

    private static bool IsStamp(string cell) => Cells.Number(cell) is { } number ? double.IsFinite(number) : TimeColumn.Moments.From(0, Encoding.UTF8.GetBytes(cell)) is not null;

    private bool Most(Predicate<Row> holds) => Sample.Count > 0 && 2 * Sample.FindAll(holds).Count >= Sample.Count;

    private bool Proves(char mark) => Sample.Exists(row => Array.Exists(row.Cells, cell =>
        cell.Contains(mark) && Cells.Number(cell) is not null && !Cells.MayGroupThousands(Encoding.UTF8.GetBytes(cell), mark)));

    /// <summary>A row's trimmed cells, and its place in the file's first block.</summary>
    public sealed record Row(string[] Cells, int Offset)
    {
        /// <summary>The cells up to the last that holds anything.</summary>
        public int Width { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

        public int Filled => Cells.Count(cell => cell.Length > 0);

        public IEnumerable<Title> Titles => Cells.Select(Title.Of);

        /// <summary>A row that starts with a spreadsheet's error, such as #VALUE!, is no comment.</summary>
        public bool IsComment => Text is [';', ..] || (Text is ['#', ..] && (Width == 1 || Cells[0].Any(letter => char.IsLower(letter) || letter is ' ' or ':') || Titles.Any(title => title.NamesTime)));

        /// <summary>The row as a sentence, however a spreadsheet has split it.</summary>
        public string Text => string.Join(',', Cells.Where(cell => cell.Length > 0));

        public bool StartsWithNumber => IsStamp(Array.Find(Cells, cell => cell.Length > 0)!) || Cells.All(cell => cell is "X" or "0" or "1");

        /// <summary>Tektronix TDS and TBS scopes put their settings in the first columns, and time and volts beside them.</summary>
        public bool HasSettingsBesideData => HasSettingsAt(Array.FindIndex(Cells, cell => cell.Length > 0));

        public string this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : "";

        public bool HasSettingsAt(int column) =>
            this[column].Equals("Record Length", StringComparison.OrdinalIgnoreCase) && !IsStamp(this[column + 2]) && IsStamp(this[column + 3]) && IsStamp(this[column + 4]);
    }
}
