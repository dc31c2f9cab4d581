using Bench.Core;
using Bench.Core.Signals;
using static Bench.Tests.Instruments.Captures.Reading;

namespace Bench.Tests.Instruments.Captures;

/// <summary>Tables whose header holds their units or their time base. A bar stands for a line break.</summary>
internal sealed class ScopeTableTests
{
    private const string Owon =
        "Channel\t\t\t  :,CH1|Frequency\t\t\t  :,F=1.498kHz|Period \t\t\t  :,T=667.4us|"
        + "Probe attenuation\t  :,10X|Voltage per ADC value:,20.00mV|Time interval\t\t  :,0.20uS||"
        + "index,CH1_Voltage(mV)|0,-600.00|1,3320.00|2,40.00";

    private const string LeCroy =
        "LECROYWS4054HD,1,Waveform|Segments,2,SegmentSize,3|Segment,TrigTime,TimeSinceSegment1|"
        + "#1,01-Jan-2026 00:00:00,0|#2,01-Jan-2026 00:00:00,5e-08|Time,Ampl|";

    private const string TwoSegments = "-1e-08,0.0|0,1.0|1e-08,0.0|-1e-08,3.5|0,2.5|1e-08,1.5";

    [TestCase(
        "#timebase=40000000(ps),#voltbase=1000000(uV)||2.00000E-07,3320.000|4.00000E-07,-80.000",
        "CH1 from 200 by 200: 3.32 -0.08 V"
    )]
    [TestCase(
        "#timebase=40000000(ps)|,#voltbase=1000000(uV)|#size=2|2.00000E-07,0.000|4.00000E-07,40.000",
        "CH1 from 200 by 200: 0 0.04 V"
    )]
    [TestCase(
        "#timebase=40000000(ns)|,#voltbase=1000000(mv/100)|#size=2|2.00E-07,4.680|4.00E-07,0.040",
        "CH1 from 200 by 200: 4.68 0.04 V"
    )]
    [TestCase(Owon, "CH1_Voltage(mV) from 0 by 200: -0.6 3.32 0.04 V")]
    [TestCase(LeCroy + TwoSegments, "Ampl from -10 by 10: 0 1 0 NaN NaN 3.5 2.5 1.5 V")]
    [TestCase(
        LeCroy + "-1e-08,0.0|0,1.0|1e-08,0.0|4e-08,3.5|5e-08,2.5|6e-08,1.5",
        "Ampl from -10 by 10: 0 1 0 NaN NaN 3.5 2.5 1.5 V"
    )]
    [TestCase(
        "LECROYWR104MXi 52137 Waveform|Segments 1 SegmentSize 2|Segment TrigTime TimeSinceSegment1|"
            + "#1 03-Apr-2017 14:53:22 0      |Time Ampl|-1e-008 0.25|0 4.5",
        "Ampl from -10 by 10: 0.25 4.5 V"
    )]
    [TestCase(
        "Times;CH1 DATA|0 ns;0|999.950 us;1|1.000 800 ms;0|1.000 001 250 s;1|2 s;1",
        "CH1 DATA 0: 999950 1000800 1000001250"
    )]
    [TestCase("Times;A|0;0|750 ns;1|1,250 µs;0|1,000\u00a0800 ms;1|2 ms;1", "A 0: 750 1250 1000800")]
    [TestCase(
        "Time (s),V (V),V (V),V (V) #2|0,1.5,2.5,3.5|1e-8,1.5,2.5,3.5",
        "V (V) from 0 by 10: 1.5 1.5 V|V (V) #3 from 0 by 10: 2.5 2.5 V|V (V) #2 from 0 by 10: 3.5 3.5 V"
    )]
    public void A_table_is_read(string text, string expected) =>
        Assert.That(Read(Lines(text)).Lines(), Is.EqualTo(expected.Split('|')));

    [Test]
    public void A_Hantek_pod_is_unpacked()
    {
        var capture = Read(Lines("#timebase=400(ns)|,#threshold=1400(mv)|#size=3|1.0E-08,4|2.0E-08,5|3.0E-08,1"));
        Assert.That(capture.Lines()[..3], Is.EqualTo(["D0 0: 20", "D1 0:", "D2 1: 30"]));
    }

    [TestCase("Sampling Period,20ns")]
    [TestCase("Sample interval [us],0.020")]
    [TestCase("Time Interval,20,ns")]
    [TestCase("Model,X1,XIncrement,2.0E-08")]
    [TestCase("# dt = 2e-8")]
    [TestCase("\"HResolution\",2.0E-08,2.0E-08")]
    [TestCase("# Sample period: 0,020 us")]
    [TestCase("Sampling Rate:,(50MS/s)")]
    [TestCase("Sample frequency (MHz),50")]
    [TestCase("; fs=5e7")]
    [TestCase("dt;0,020 us")]
    public void Any_header_may_state_the_interval(string setting)
    {
        var capture = Read(Lines($"{setting}|CH1 (V)|0.5|1.5|2.5"));
        Assert.That(capture.Lines(), Is.EqualTo(["CH1 (V) from 0 by 20: 0.5 1.5 2.5 V"]));
        Assert.That(capture.Warnings, Is.Empty);
    }

    [TestCase("Time interval,20")]
    [TestCase("Sampling rate,50")]
    [TestCase("Time interval,0.00uS")]
    [TestCase("Time interval,20 mV")]
    [TestCase("Period,20 ns")]
    public void An_interval_that_is_absurd_or_another_is_not_taken(string setting) =>
        Assert.That(Refusal(Lines($"{setting}|CH1 (V)|0.5|1.5|2.5")), Does.Contain("--sample-rate"));

    [Test]
    public void An_interval_of_one_digit_may_be_rounded()
    {
        var text = Lines(Owon.Replace("0.20uS", "0.01uS"));
        Assert.That(Read(text).Warnings, Has.One.Contains("may be rounded"));
        Assert.That(Read(text, 125e6).Lines()[0], Does.Contain("by 8:"));
    }

    [TestCase("CH1", "3320", Units.Count, 1)]
    [TestCase("CH1", "24.5", Units.Volts, 0)]
    [TestCase("CH1 (V)", "3320", Units.Volts, 0)]
    public void Numbers_too_large_for_volts_are_not_taken_for_them(
        string title,
        string value,
        string unit,
        int warnings
    )
    {
        var capture = Read(Lines($"Time (s),{title}|0,0.5|1e-8,{value}|2e-8,0.5"));
        Assert.That(((AnalogChannel)capture.Channels[0]).Unit, Is.EqualTo(unit));
        Assert.That(capture.Warnings, Has.Exactly(warnings).Contains("too large for volts"));
    }

    [TestCase("Time", 1)]
    [TestCase("Time (s)", 0)]
    public void Times_too_slow_for_seconds_are_not_taken_for_them_in_silence(string title, int warnings)
    {
        var rows = Enumerable.Range(0, 10).Select(bit => $"{bit}.1,1|{bit}.45,0");
        Assert.That(
            Read(Lines($"{title},A|{string.Join('|', rows)}")).Warnings,
            Has.Exactly(warnings).Contains("read as seconds")
        );
    }

    [TestCase(LeCroy + TwoSegments + "|-1e-08,0.5", "more rows than its 2 segments")]
    [TestCase(LeCroy + "-1e-08,0.0|0,1.0|1e-08,0.0|-1e-08,3.5|4e-08,2.5|9e-08,1.5", "not evenly spaced")]
    [TestCase("LECROY,1,Waveform|Segments,2,SegmentSize,3|Time,Ampl|" + TwoSegments, "each segment's trigger")]
    [TestCase("Times;A|0 ns;0|750 ns;1|900;0", "line 4: \"900\" is not a time")]
    [TestCase("Times;A|0 ns;0|750 ns;1|1,250 ns;0", "line 4: \"1,250 ns\" is not a time")]
    public void What_cannot_be_read_is_refused_with_its_cause(string text, string cause) =>
        Assert.That(Refusal(Lines(text)), Does.Contain(cause));

    [Test]
    public void A_sequence_that_stops_short_says_so() =>
        Assert.That(Read(Lines(LeCroy + "-1e-08,0.0|0,1.0|1e-08,0.0|-1e-08,3.5")).Truncated, Is.True);

    private static string Lines(string text) => text.Replace('|', '\n') + "\n";
}
