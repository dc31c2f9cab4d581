using Bench.Core.Parts;
using Bench.Core.Setups;

namespace Bench.Tests.Core.Parts;

internal sealed class PartCatalogTests
{
    [Test]
    public void Every_built_in_part_is_found_by_its_full_name()
    {
        Assert.That(PartCatalog.BuiltIn, Has.Count.EqualTo(19));
        Assert.That(PartCatalog.BuiltIn.Select(p => PartCatalog.Find(p.FullName.ToLowerInvariant()).FullName), Is.EqualTo(PartCatalog.BuiltIn.Select(p => p.FullName)));
        Assert.That(PlanFile.Load("full").DutyCodes, Is.EqualTo(256));
        var f = FixtureFile.Read(new("x.toml", "part='ws2818b'\n[probes]\nU1.DIN='D0'\n\"U2.OUTR\"=['D1',{channel='A0',shunt='10 ohm'}]\n[switches]\npower=0\nU2.DIN=1"u8.ToArray()));
        Assert.That(f.Probes, Has.Count.EqualTo(3));
    }
}
