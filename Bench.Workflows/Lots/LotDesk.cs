using Bench.Core;
using Bench.Core.Lots;
using Bench.Core.Settings;
using Bench.Core.SetupFiles;
using Bench.Instruments.Running;
using Bench.Reports.Lots;
using Bench.Workflows.Lots.Storage;
using Bench.Workflows.Lots.Terms;

namespace Bench.Workflows.Lots;

/// <summary>A defect as an inspector reports it.</summary>
/// <param name="Scanned">The unit's serial or barcode.</param>
internal sealed record DefectReport(string Scanned, DefectClass Class, string What)
{
    // More than any camera's JPEG.
    private const int MostPhotoBytes = 64 << 20;

    /// <summary>Metres from the head.</summary>
    public double? Position { get; init; }

    /// <summary>Each with the name by which a message would call it.</summary>
    public IReadOnlyList<SourceText> Photos { get; init; } = [];

    public static SourceText PhotoAt(string path) => SettingsSource.FromFile(path, MostPhotoBytes);
}

/// <summary>
/// What an inspector does to a lot with no bench. Each either goes on record or throws an InputException, and none
/// draws the reports.
/// </summary>
internal sealed class LotDesk(
    LotFolder folder,
    string inspector,
    TimeProvider clock,
    Action<BenchEvent>? onEvent = null
)
{
    private Signature Now => new(Required(inspector, "The inspector's name"), clock.GetUtcNow());

    /// <summary>Counts a unit that tests cannot settle against the lot.</summary>
    public void RuleDefective(string scanned, string reason) => Rule(scanned, Outcome.RuledDefective, reason);

    /// <summary>Takes an unsettled unit out of the sample, so that another takes its place.</summary>
    public void Withdraw(string scanned, string reason) => Rule(scanned, Outcome.Withdrawn, reason);

    public void Record(DefectReport report)
    {
        var before = folder.ReadResults();
        before.Lot.RefuseIfClosed();
        var words = LotShelf.Words(folder.Shelf);
        var extensions = report.Photos.Select(PhotoImage.ExtensionOf).ToList();
        var serial = SerialOf(before.Lot, report.Scanned);
        var what = words.Spelled(Required(report.What, "The defect's description"));
        RefuseIfBeyondTheEnd(report.Position, before.Lot.Product);

        var by = Now;
        var defect = new Defect
        {
            Serial = serial,
            Class = report.Class,
            What = what,
            Time = by.Time,
            Operator = by.Operator,
            Position = report.Position,
            Photos = [.. report.Photos.Zip(extensions, (photo, extension) => folder.Keep(photo.Bytes, extension))],
        };
        var lot = folder.Record(defect);

        onEvent?.Invoke(new DefectRecorded(defect, lot));
        string?[] cautions = [words.Remark(what, report.Class), .. UnitCautions.OfDefect(before.Lot, defect)];
        foreach (var caution in cautions.OfType<string>())
        {
            onEvent?.Invoke(new LotWarning(caution));
        }
    }

    /// <summary>Strikes out a defect by its number, from 1.</summary>
    public void Retract(int defect, string reason) =>
        Confirm(folder.Change(lot => lot.Retracting(defect, Why(reason), Now)));

    /// <summary>Moves the tests and defects of a mis-scanned serial to the right one.</summary>
    public void Correct(string wrong, string right, string reason)
    {
        var lot = folder.Read();

        // A reel that was entered under a code that others turn out to share is corrected by that code.
        var from = lot.Known(Serials.Clean(wrong)) ?? SerialOf(lot, wrong);
        var to = SerialOf(lot, right);
        Confirm(folder.ChangeAtRest(current => current.Correcting(from, to, Why(reason), Now)));
    }

    public void Amend(Amendment amendment, string reason) =>
        Confirm(folder.ChangeAtRest(lot => Amended(lot, amendment, reason)));

    /// <summary>Draws the sample at random.</summary>
    public void Draw(DrawRequest request) =>
        folder.ChangeAtRest(lot =>
        {
            var draw = request.DrawFor(lot, warning => onEvent?.Invoke(new LotWarning(warning)));
            return lot.Drawn(draw, request.Reason is null ? null : Why(request.Reason), Now);
        });

    /// <summary>Signs the decision and freezes the lot.</summary>
    /// <param name="action">What the supplier is asked to do, in place of the usual words.</param>
    public void Close(string? action = null)
    {
        // Whoever signs answers for the units' records too, so they are checked first.
        var unproven = folder.ReadResults().Lost.Where(entry => entry.Outcome == Outcome.Pass).ToList();
        if (unproven is [var first, ..])
        {
            throw new InputException(
                $"The record by which {first.Serial} passed, in {first.RunFolder}, has changed or is gone. "
                    + "Restore it from a copy before the lot is signed, or void the lot."
            );
        }

        folder.ChangeAtRest(lot => (lot with { Action = action ?? lot.Action }).Closed(Now));
    }

    /// <summary>Freezes the lot with no decision.</summary>
    public void Void(string reason) => folder.ChangeAtRest(lot => lot.Voided(Why(reason), Now));

    public void Reopen(string reason) => Confirm(folder.Change(lot => lot.Reopened(Why(reason), Now)));

    private static string Why(string reason) => Required(reason, "The reason");

    private static string Required(string text, string what) =>
        Serials.Clean(text).Length > 0 ? text.Trim() : throw new InputException($"{what} cannot be blank.");

    private static string SerialOf(Lot lot, string scanned) =>
        lot.SerialOf(Label.Read(scanned))
        ?? throw new InputException(
            $"{Serials.Clean(scanned)} is a code that reels share. Give the number that is written on the reel, "
                + $"or write {lot.NextNumber()} on one that has none and give that."
        );

    private static void RefuseIfBeyondTheEnd(double? position, Product product)
    {
        // A unit has leads and a connector at each end.
        const double Leads = 0.5;
        if (
            product.Chips * product.PixelLength is { } length
            && product.LedsPerChip is not null
            && position > length + Leads
        )
        {
            throw new InputException(FormattableString.Invariant($"A unit is {length:0.##} m long, not {position} m."));
        }
    }

    /// <summary>For an act that may leave the lot's standing as it was, so that nothing else shows it.</summary>
    private void Confirm(Lot changed) => onEvent?.Invoke(new LotRemark(changed.Log[^1].Text));

    private Lot Amended(Lot lot, Amendment amendment, string reason)
    {
        var amended = amendment.ApplyTo(lot, PartCatalog.Find(folder.Files.Part));
        var changes = Amendment.Changes(lot, amended);
        return changes.Count > 0
            ? amended.Logging(Now.Did(ActKind.Amended, $"Changed {string.Join("; ", changes)}.", Why(reason)))
            : throw new InputException("That would change nothing in the lot.");
    }

    private void Rule(string scanned, Outcome outcome, string reason)
    {
        var by = Now;
        var ruling = new LotEntry
        {
            Serial = SerialOf(folder.Read(), scanned),
            Time = by.Time,
            Outcome = outcome,
            Operator = by.Operator,
            Reason = Why(reason),
        };
        folder.ChangeUnit(ruling.Serial, lot => lot.Ruling(ruling));
    }
}
