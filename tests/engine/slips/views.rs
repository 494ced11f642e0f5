//! A model, and views that it fails for one reason each, so that any weakening lets it pass.

use crate::support::{concept, group, guarded, root, rule, template};

pub const MODEL: &str = "
    #1=IFCPROJECT('p',$,'Project',$,$,$,$,$,#2);#2=IFCUNITASSIGNMENT((#3));
    #3=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);
    #4=IFCDOOR('d',$,'Front',$,$,$,$,$,2000.,810.,.GATE.,$,$);
    #5=IFCPROPERTYSINGLEVALUE('FireRating',$,IFCLABEL('none'),$);
    #6=IFCPROPERTYSET('s',$,'Common',$,(#5));
    #7=IFCRELDEFINESBYPROPERTIES('r',$,$,$,(#4),#6);";

const NAMESPACE: &str = "https://standards.buildingsmart.org/MVD/RELEASE/mvdXML/v1-2/";
const METRES: &str = r#"<DefaultSettings><Units><IfcSIUnit UnitType="LENGTHUNIT" Name="METRE"/></Units></DefaultSettings>"#;

fn templates() -> String {
    let door = "Name:Name OverallWidth:Width PredefinedType:Kind Tag:Tag \
        IsDefinedBy(IfcRelDefinesByProperties(RelatingPropertyDefinition:Set(IfcPropertySet@In+set)))";
    let set =
        "Name:SetName HasProperties(IfcPropertySingleValue(Name:Property NominalValue:Value))";
    [
        template("named", "IfcProject", "Name:Title"),
        template("door", "IfcDoor", door),
        template("set", "IfcPropertySet", set),
    ]
    .concat()
}

/// With a concept that the model meets, as most views have.
fn file(settings: &str, more_templates: &str, roots: &str, more_views: &str) -> String {
    let met = root(
        "IfcProject",
        "",
        &concept("met", "named", "handover=mandatory", &rule("Title='Project'")),
    );
    let (templates, base) =
        (templates(), if more_views.is_empty() { "" } else { r#"<BaseView ref="base"/>"# });
    format!(
        r#"<mvdXML xmlns="{NAMESPACE}">{settings}<Templates>{templates}{more_templates}</Templates><Views>
        <ModelView uuid="view" name="View" applicableSchema="IFC4">{base}
        <ExchangeRequirements><ExchangeRequirement uuid="handover" name="Handover"/></ExchangeRequirements>
        <Roots>{met}{roots}</Roots></ModelView>{more_views}</Views></mvdXML>"#
    )
}

fn of_doors(level: &str, applicability: &str, body: &str) -> String {
    root("IfcDoor", applicability, &concept("unmet", "door", &format!("handover={level}"), body))
}

fn demanding(body: &str) -> String {
    file("", "", &of_doors("mandatory", "", body), "")
}

fn excluding(body: &str) -> String {
    file("", "", &of_doors("excluded", "", body), "")
}

fn of_template(rules: &str, replaced: (&str, &str)) -> String {
    let own = template("own", "IfcDoor", rules).replace(replaced.0, replaced.1);
    file("", &own, &root("IfcDoor", "", &concept("unmet", "own", "handover=mandatory", "")), "")
}

pub fn all() -> Vec<(&'static str, String)> {
    let is_tagged = rule("Tag[Exists]=TRUE");
    let applicability = |parameters: &str| {
        format!(r#"<Applicability><Template ref="door"/>{}</Applicability>"#, rule(parameters))
    };
    let selected = |parameters| {
        file("", "", &of_doors("mandatory", &applicability(parameters), &is_tagged), "")
    };
    let too_few = of_doors("mandatory", "", &rule("Name='Front'"))
        .replace("<ConceptRoot ", r#"<ConceptRoot minOccurrence="2" "#);
    let base = format!(
        r#"<ModelView uuid="base" name="Base" applicableSchema="IFC4">
        <ExchangeRequirements><ExchangeRequirement uuid="design" name="Design"/></ExchangeRequirements>
        <Roots>{}</Roots></ModelView>"#,
        root("IfcDoor", "", &concept("unmet", "door", "design=mandatory", &is_tagged))
    );
    // For another release, so that only the link brings it in.
    let linked = base.replace(r#"="IFC4""#, r#"="IFC4X3""#);
    let nested = format!(
        r#"<TemplateRule><References><Concept name="Set"><Template ref="set"/>{}</Concept></References></TemplateRule>"#,
        rule("SetName='Other'")
    );
    vec![
        ("a value", demanding(&rule("InProperty='FireRating' AND InValue='EI30'"))),
        ("a group", demanding(&group("and", &[rule("Name='Front'"), is_tagged.clone()]))),
        ("a nor", demanding(&group("nor", &[rule("Kind='GATE'"), is_tagged.clone()]))),
        (
            "a negation",
            demanding(r#"<TemplateRule Parameters="InSetName='Common'" negation="true"/>"#),
        ),
        ("an inequality", demanding(&rule("Kind!='GATE'"))),
        ("an absence", demanding(&rule("InValue[Exists]=FALSE"))),
        ("a condition", demanding(&guarded("Kind='GATE'", &is_tagged))),
        ("a nested concept", demanding(&nested)),
        ("an excluded value", excluding(&rule("InProperty='FireRating'"))),
        ("an excluded type", excluding(&rule("InValue[Type]='IfcLabel'"))),
        ("a selection by item", selected("Kind='GATE'")),
        ("a selection by property", selected("InSetName='Common' AND InValue[Exists]=TRUE")),
        ("a selection by type", selected("SELF[Type]='IfcDoor'")),
        ("a unit", file(METRES, "", &of_doors("mandatory", "", &rule("Width>=0.9")), "")),
        (
            "a prefix",
            file(
                &METRES.replace("Name=", r#"Prefix="CENTI" Name="#),
                "",
                &of_doors("mandatory", "", &rule("Width<=50")),
                "",
            ),
        ),
        ("a selection by the type of a value", selected("InValue=IfcLabel")),
        ("a count", file("", "", &too_few, "")),
        ("a cardinality", of_template("Name Tag", (r#"="Tag""#, r#"="Tag" Cardinality="One""#))),
        (
            "a constraint",
            of_template("PredefinedType:Sort(IfcDoorTypeEnum{Sort='DOOR'})", ("", "")),
        ),
        ("a base view", file("", "", "", &linked)),
        ("a second view", file("", "", "", &base).replace(r#"<BaseView ref="base"/>"#, "")),
    ]
}
