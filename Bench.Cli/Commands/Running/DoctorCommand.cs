using System.CommandLine;
using System.Text.Json;
using Bench.Cli.Output;
using Bench.Core;
using Bench.Core.Setups;
using Bench.Instruments.Diagnosis;
using Bench.Instruments.Running;
using Bench.Reports.Wording;

namespace Bench.Cli.Commands.Running;

/// <summary>Says what is wrong with a bench and what to change. It judges no chip.</summary>
internal sealed class DoctorCommand : ICommand
{
    public Command Define(Terminal terminal)
    {
        var fixture = new Option<string>("--fixture")
        {
            Description = "A TOML file, or a built-in fixture's name. Without one, list the ports and analyzers here.",
            HelpName = "FILE",
        };
        var part = new Option<string>("--part")
        {
            Description = "The part, in place of the fixture's.",
            HelpName = "PART",
        };
        var skew = new Option<bool>("--skew")
        {
            Description = "With every probe of the analyzer clipped to U1.DIN, measure how its channels differ.",
        };
        var sigrok = new Option<string>("--sigrok-cli")
        {
            Description = "Without a fixture: where sigrok-cli is, if not on the PATH.",
            HelpName = "PROGRAM",
        };
        var faults = new FaultOption();
        var json = new Option<bool>("--json") { Description = "Print the findings as JSON, and nothing else." };
        var command = new Command(
            "doctor",
            "Checks a bench's instruments, power, probes and switches, and says what to change.\n\nExample: "
                + "ledbench doctor --fixture simulated"
        )
        {
            fixture,
            part,
            skew,
            sigrok,
            faults,
            json,
        };
        command.SetAction(
            async (parsed, cancel) =>
            {
                if (parsed.GetValue(fixture) is not { } named)
                {
                    Option[] needFixture = [part, skew, faults];
                    if (
                        needFixture.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false }) is
                        { } stray
                    )
                    {
                        throw new InputException($"{stray.Name} needs --fixture.");
                    }

                    await SurveyAsync(terminal, parsed.GetValue(sigrok), parsed.GetValue(json), cancel);
                    return ExitCode.Pass;
                }

                if (parsed.GetValue(sigrok) is not null)
                {
                    throw new InputException("With a fixture, give sigrok-cli's path there, as \"program\".");
                }

                using var progress = new ProgressLine(terminal, "opening the instruments");
                var setup = StatedSetup.Load(named, parsed.GetValue(part), planName: null);
                var doctor = new Doctor(
                    setup,
                    new RunOptions
                    {
                        Prompt = TerminalOperator.At(terminal, progress),
                        OnEvent = progress.Show,
                        Faults = parsed.GetValue(faults) ?? [],
                    }
                );
                var symptoms = await doctor.ExamineAsync(parsed.GetValue(skew), cancel);
                progress.Hide();
                if (parsed.GetValue(json))
                {
                    terminal.WriteJson(writer => Write(writer, symptoms, doctor.Simulated));
                }
                else
                {
                    Print(terminal, setup, symptoms, doctor.Simulated);
                }

                return symptoms.All(symptom => symptom.Healthy) ? ExitCode.Pass : ExitCode.BenchError;
            }
        );
        return command;
    }

    private static async Task SurveyAsync(Terminal terminal, string? sigrok, bool json, CancellationToken cancel)
    {
        using var progress = new ProgressLine(terminal, "looking for instruments");
        var survey = sigrok is null ? new Survey() : new Survey { Sigrok = sigrok };
        var result = await survey.LookAsync(cancel);
        progress.Hide();
        if (json)
        {
            terminal.WriteJson(writer => SurveyView.Write(writer, result));
        }
        else
        {
            SurveyView.Print(terminal, result);
        }
    }

    private static void Print(Terminal terminal, Setup setup, IReadOnlyList<Symptom> symptoms, bool simulated)
    {
        terminal.Out.WriteLine(RecordView.Printable($"Fixture {setup.Fixture.Name}, {setup.Part.FullName}"));
        var width = symptoms.Max(symptom => symptom.Subject.Length);
        foreach (var symptom in symptoms)
        {
            RecordView.Line(
                terminal,
                $"{(symptom.Healthy ? '✓' : '✗')} {symptom.Subject.PadRight(width)}",
                symptom.Healthy ? Tone.Good : Tone.Bad,
                symptom.Message
            );
        }

        terminal.Out.WriteLine();
        var faults = symptoms.Count(symptom => !symptom.Healthy);
        RecordView.Line(
            terminal,
            (faults == 0 ? "READY" : "NOT READY").MarkedIf(simulated),
            faults == 0 ? Tone.Good : Tone.Bench,
            faults switch
            {
                0 => "Nothing needs changing.",
                1 => "One thing needs changing.",
                _ => $"{faults} things need changing. Start with the first, as the others may follow from it.",
            }
        );
    }

    private static void Write(Utf8JsonWriter writer, IReadOnlyList<Symptom> symptoms, bool simulated)
    {
        writer.WriteStartObject();
        writer.WriteNumber("format", 1);
        writer.WriteBoolean("ready", symptoms.All(symptom => symptom.Healthy));
        writer.WriteBoolean("simulated", simulated);
        writer.WriteStartArray("findings");
        foreach (var symptom in symptoms)
        {
            writer.WriteStartObject();
            writer.WriteString("subject", symptom.Subject);
            writer.WriteBoolean("healthy", symptom.Healthy);
            writer.WriteString("message", symptom.Message);
            writer.WriteEndObject();
        }

        writer.WriteEndArray();
        writer.WriteEndObject();
    }
}
