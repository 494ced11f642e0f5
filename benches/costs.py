"""Small inputs that invite a cost out of all proportion, each at two sizes."""

import itertools
import resource
import shutil
from collections.abc import Callable, Iterable
from pathlib import Path

import inputs
from jobs import MVDCHECK, REPORTS, WORK, Job, check, check_ids, measure, print_table

FOLDER = WORK / "costs"
NAME_RULE = '<AttributeRule AttributeName="Name" RuleID="Name"/>'


def wall(number: int, name: str = "Wall") -> str:
    return f"#{number}=IFCWALL('{number:022}',$,'{name}',$,$,$,$,$,$);\n"


def model(name: str, records: Iterable[str]) -> Path:
    path = FOLDER / f"{name}.ifc"
    with path.open("w", encoding="ascii") as out:
        out.write(inputs.HEADER)
        out.writelines(records)
        out.write(inputs.FOOTER)
    return path


def view(name: str, template_rules: str, rules: Iterable[str]) -> Path:
    """One template on walls, and a mandatory concept for each rule."""
    concepts = "".join(
        f'<Concept uuid="c{n}" name="C{n}"><Template ref="t"/>'
        '<Requirements><Requirement requirement="mandatory"/></Requirements>'
        f'<TemplateRules><TemplateRule Parameters="{rule}"/></TemplateRules></Concept>\n'
        for n, rule in enumerate(rules)
    )
    path = FOLDER / f"{name}.mvdxml"
    path.write_text(
        '<mvdXML><Templates><ConceptTemplate uuid="t" applicableEntity="IfcWall">'
        f'<Rules>{template_rules}</Rules></ConceptTemplate></Templates><Views><ModelView uuid="v">'
        f'<Roots><ConceptRoot uuid="r" applicableRootEntity="IfcWall"><Concepts>{concepts}'
        "</Concepts></ConceptRoot></Roots></ModelView></Views></mvdXML>",
        encoding="ascii",
    )
    return path


def quoted_records(count: int) -> Job:
    text = "".join(wall(number) for number in range(count)).replace("'", "''")
    named = view("named", NAME_RULE, ["Name[Exists]=TRUE"])
    return check("", model(f"quoted-{count}", [wall(1, text)]), named)


def sharing_model(wall_count: int, property_count: int) -> Path:
    walls, properties = range(10, 10 + wall_count), range(10**6, 10**6 + property_count)
    records = [wall(number) for number in walls]
    records += [f"#{n}=IFCPROPERTYSINGLEVALUE('Q{n}',$,IFCLABEL('x'),$);\n" for n in properties]
    members, owners = (",".join(f"#{n}" for n in numbers) for numbers in (properties, walls))
    records.append(f"#1=IFCPROPERTYSET('{1:022}',$,'Pset_WallCommon',$,({members}));\n")
    records.append(f"#2=IFCRELDEFINESBYPROPERTIES('{2:022}',$,$,$,({owners}),#1);\n")
    return model(f"shared-{wall_count}-{property_count}", records)


def shared_set(count: int) -> Job:
    one_property = inputs.property_view(1, FOLDER / "property.mvdxml")
    return check("", sharing_model(count, count), one_property)


def patterns(count: int) -> Job:
    rules = [f"Name=reg'\\w{{1,{64 + n % 192}}}(-{n})?'" for n in range(count)]
    return check("", model("one", [wall(1)]), view(f"patterns-{count}", NAME_RULE, rules))


def wrong_rule_ids(count: int) -> Job:
    known = "".join(NAME_RULE.replace('ID="Name', f'ID="Name{n}') for n in range(count))
    rules = [f"Nome{n}='x'" for n in range(count)]
    return check("", model("one", [wall(1)]), view(f"rule-ids-{count}", known, rules))


def connected(name: str, walls: int, pairs: Iterable[tuple[int, int]]) -> Job:
    """Each wall must lead, through its connections, to one with a name that none has."""
    records = [wall(number + 1) for number in range(walls)]
    for number, (a, b) in enumerate(pairs, 10**6):
        records.append(
            f"#{number}=IFCRELCONNECTSELEMENTS('{number:022}',$,$,$,$,#{a + 1},#{b + 1});\n"
        )
    onwards = (
        '<AttributeRule AttributeName="ConnectedTo"><EntityRules>'
        '<EntityRule EntityName="IfcRelConnectsElements"><AttributeRules>'
        '<AttributeRule AttributeName="RelatedElement"><EntityRules>'
        '<EntityRule EntityName="IfcWall"><References><Template ref="t"/></References>'
        "</EntityRule></EntityRules></AttributeRule>"
        "</AttributeRules></EntityRule></EntityRules></AttributeRule>"
    )
    return check("", model(name, records), view("connected", NAME_RULE + onwards, ["Name='Core'"]))


def chain(count: int) -> Job:
    return connected(f"chain-{count}", count, ((n, n + 1) for n in range(count - 1)))


def grid(count: int) -> Job:
    side = round(count**0.5)
    pairs = [(n, n + 1) for n in range(side * side) if (n + 1) % side]
    pairs += [(n, n + side) for n in range(side * side - side)]
    return connected(f"grid-{count}", side * side, pairs + [(b, a) for a, b in pairs])


def failing_names(concepts: int) -> Path:
    return view(f"names-{concepts}", NAME_RULE, [f"Name='N{n}'" for n in range(concepts)])


def certificate(count: int) -> Job:
    suite = FOLDER / f"suite-{count}"
    suite.mkdir()
    for number in range(count):
        shutil.copy(model("one", [wall(1)]), suite / f"{number}.ifc")
    output = FOLDER / "certificate.html"
    return Job("", [MVDCHECK, "certify", suite, "--mvd", failing_names(200), "-o", output])


def simple(tag: str, value: str) -> str:
    return f"<{tag}><simpleValue>{value}</simpleValue></{tag}>"


def restricted(tag: str, kind: str, values: Iterable[str]) -> str:
    listed = "".join(f'<xs:{kind} value="{value}"/>' for value in values)
    return f'<{tag}><xs:restriction base="xs:string">{listed}</xs:restriction></{tag}>'


def ids(name: str, facets: Iterable[str]) -> Path:
    """A specification on walls for each required facet."""
    specifications = "".join(
        f'<specification name="S{n}" ifcVersion="IFC4"><applicability maxOccurs="unbounded">'
        f"<entity>{simple('name', 'IFCWALL')}</entity></applicability>"
        f"<requirements>{facet}</requirements></specification>\n"
        for n, facet in enumerate(facets)
    )
    path = FOLDER / f"{name}.ids"
    path.write_text(
        '<ids xmlns="http://standards.buildingsmart.org/IDS"'
        f' xmlns:xs="http://www.w3.org/2001/XMLSchema"><info><title>{name}</title></info>'
        f"<specifications>{specifications}</specifications></ids>",
        encoding="ascii",
    )
    return path


def ids_wholes(count: int) -> Job:
    """Each wall is part of the next, and must be part of a building that is not there."""
    records = (
        f"{wall(n)}#{10**6 + n}=IFCRELAGGREGATES('{10**6 + n:022}',$,$,$,#{n + 1},(#{n}));\n"
        for n in range(1, count)
    )
    walls = model(f"wholes-{count}", itertools.chain(records, [wall(count)]))
    building = f"<entity>{simple('name', 'IFCBUILDING')}</entity>"
    facet = f'<partOf relation="IFCRELAGGREGATES">{building}</partOf>'
    return check_ids("", walls, ids("wholes", [facet]))


def ids_shared_set(count: int) -> Job:
    """Every property matches the pattern and has the value, so none can be skipped."""
    names = simple("propertySet", "Pset_WallCommon") + restricted("baseName", "pattern", ["Q.*"])
    facet = f'<property dataType="IFCLABEL">{names}{simple("value", "x")}</property>'
    return check_ids("", sharing_model(count * 2 // 5, count), ids("base-name", [facet]))


def ids_specifications(count: int) -> Job:
    values = (restricted("value", "enumeration", ["Wall", f"N{n}"]) for n in range(count))
    facets = (f"<attribute>{simple('name', 'Name')}{value}</attribute>" for value in values)
    walls = model("thousand", (wall(number) for number in range(1, 1001)))
    return check_ids("", walls, ids(f"specifications-{count}", facets))


def ids_codes(count: int) -> Job:
    """Every second wall is named by one of the codes."""
    codes = restricted("value", "enumeration", (f"C{2 * n}" for n in range(count)))
    facet = f"<attribute>{simple('name', 'Name')}{codes}</attribute>"
    walls = model(f"codes-{count}", (wall(n + 1, f"C{n}") for n in range(count)))
    return check_ids("", walls, ids(f"codes-{count}", [facet]))


CASES: list[tuple[str, int, Callable[[int], Job]]] = [
    ("records quoted in one string", 2000, quoted_records),
    ("failing walls that share a set of as many properties", 2500, shared_set),
    (r"different patterns like `\w{1,255}`", 120, patterns),
    ("misspelt RuleIDs, among as many", 500, wrong_rule_ids),
    ("walls in a chain, under a self-referring template", 3000, chain),
    ("walls in a grid, under the same", 250, grid),
    ("files in an HTML certificate of 200 concepts", 100, certificate),
    ("wholes in a chain, under an IDS `partOf` that never matches", 10_000, ids_wholes),
    ("properties in a set of 2,000 to 20,000 walls, under an IDS pattern", 5000, ids_shared_set),
    ("IDS specifications on the same 1,000 walls", 500, ids_specifications),
    ("codes in an IDS enumeration, on as many walls", 5000, ids_codes),
]


def tenfold(runs: int) -> None:
    rows = []
    for name, count, job_of in CASES:
        small, large = job_of(count), job_of(10 * count)
        measure([small, large], runs)
        seconds = f"{small.median:.2f} to {large.median:.2f}"
        memory = f"{small.mebibytes:.0f} to {large.mebibytes:.0f}"
        rows.append([f"{count:,} to {10 * count:,} {name}", seconds, memory])
    print_table(f"Small inputs, median of {runs}", ["input", "seconds", "MiB"], rows)
    print(
        f"\nThe larger certificate has {(FOLDER / 'certificate.html').stat().st_size / 1e6:.1f} MB."
    )


def million_findings() -> None:
    """More than one sheet holds. The limit on memory passes on to each job."""
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
    walls = model("walls", (wall(number, f"Wall {number}") for number in range(1, 53_001)))
    rows = []
    for name, extension in {"text, with `--all`": "txt", **REPORTS}.items():
        output = FOLDER / f"million.{extension}"
        job = check(name, walls, failing_names(20), "--all", "-o", str(output))
        job.run()
        size = f"{output.stat().st_size / 1e6:.1f}"
        rows.append([name, f"{job.median:.1f}", f"{job.mebibytes:.0f}", size])
    print_table("1,060,000 findings under 4 GiB", ["report", "seconds", "MiB", "MB written"], rows)


def run(runs: int) -> None:
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    tenfold(runs)
    million_findings()
