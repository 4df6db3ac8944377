use std::sync::Arc;

use super::{Grammar, Notation, Parser, Renderer, Style};
use crate::model::{Axiom, EntityKind, Prefixes};
use crate::names::{NameStyle, Names};

const NAMESPACE: &str = "http://example.org/#";

pub(crate) const VOCABULARY: &str = r#"
    Class: A
    Class: B
    Class: C
    Class: Value
    ObjectProperty: r
    ObjectProperty: s
    ObjectProperty: type
    DataProperty: d
    DataProperty: e
    AnnotationProperty: note
    Datatype: T
    Individual: a
    Individual: b
    Individual: c
    Class: X1 Annotations: rdfs:label "chef's cup, large"@en, rdfs:label "Tasse"@de
    Class: X2 Annotations: rdfs:label "5' end"
    Class: X3 Annotations: rdfs:label "cell"
    Class: X4 Annotations: rdfs:label "cell"
    Class: X5 Annotations: rdfs:label "some"
    Class: X6 Annotations: rdfs:label "C"@fr, rdfs:label "42"
    Class: Twin
    Class: <http://example.org/other/Twin>
    Class: IceCream Annotations: rdfs:label "Sorvete"@pt
    Class: Cat Annotations: rdfs:label "猫"@ja
"#;

fn names() -> Names {
    let empty = Names::new([], Prefixes::new());
    let axioms = Parser::new(&empty)
        .with_new_names_in(NAMESPACE)
        .frames(VOCABULARY)
        .unwrap();
    let axioms: Vec<Arc<Axiom>> = axioms.into_iter().map(Arc::new).collect();
    Names::new(&axioms, [("ex", NAMESPACE)].into_iter().collect())
}

#[track_caller]
fn check_reads_as(text: &str, expected: &str) {
    let names = names();
    let axiom = Parser::new(&names)
        .axiom(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"));
    assert_eq!(
        Renderer::new(&names).axiom(&axiom.component).as_str(),
        expected
    );
    assert_eq!(Parser::new(&names).axiom(expected), Ok(axiom));
}

#[track_caller]
fn check_error(text: &str, at: &str, message: &str) {
    let error = Parser::new(&names()).axiom(text).unwrap_err();
    assert_eq!(
        (&text[error.range.clone()], error.message.as_str()),
        (at, message)
    );
}

/// `|` marks the cursor.
#[track_caller]
fn check_completion(grammar: Grammar, text: &str, expected: &[&str]) {
    let completion = Parser::new(&names()).complete(
        grammar,
        &text.replace('|', ""),
        text.find('|').unwrap(),
        20,
    );
    let found: Vec<&str> = completion
        .suggestions
        .iter()
        .map(|it| it.0.as_str())
        .collect();
    assert_eq!(found, expected);
}

pub(crate) const EVERY_KIND_OF_AXIOM: &str = r#"A SubClassOf B and (r some (not C))
    r only (A or B) SubClassOf {a, b} or (r value a) or (inverse (r) Self)
    A EquivalentTo (r min 1) and (r max 2 B) and (s exactly 3 (r some B))
    A SubClassOf (d some xsd:integer[>= 1, < 5]) and (d only (T or (not {"x", 1}))) and (d value 1.5)
    A SubClassOf (d min 1) and (d max 2 xsd:string[pattern "a\\d\"", langRange "en"]) and (e exactly 1 T)
    A DisjointWith B
    A DisjointUnionOf B, C
    A HasKey r, inverse (s), d
    EquivalentClasses: A, B, C
    DisjointClasses: A, B, r some C
    r SubPropertyOf inverse (s)
    r o inverse (s) SubPropertyOf r
    r EquivalentTo s
    r DisjointWith s
    r InverseOf s
    EquivalentProperties: r, s, type
    DisjointProperties: d, e, owl:bottomDataProperty
    r Domain A
    inverse (r) Range A
    Functional: r
    InverseFunctional: r
    Transitive: inverse (r)
    Symmetric: r
    Asymmetric: r
    Reflexive: r
    Irreflexive: r
    Functional: d
    d SubPropertyOf e
    d EquivalentTo e
    d DisjointWith e
    d Domain A
    d Range xsd:int
    d Range xsd:double[> 0, <= 1.5]
    T EquivalentTo xsd:decimal[> -0.5]
    a Type r some Value
    a r b
    a type b
    a inverse (r) _:x
    _:x d "1"^^xsd:int
    a d true
    not (a r b)
    not (a d "x"@en)
    a SameAs b
    a DifferentFrom b
    SameIndividual: a, b, c
    DifferentIndividuals: a, b, c
    A note "text"
    a note B
    A rdfs:seeAlso <http://example.com/page>
    note SubPropertyOf rdfs:comment
    note Domain A
    note Range xsd:string
    Class: A
    Individual: a
    Import: <http://example.org/imported>
    Ontology: <http://example.org/o> <http://example.org/o/1>
    Annotations: note "about"
    A(?x) ^ r(?x, ?y) -> B(?y)
    d(a, ?v) ^ swrlb:add(?w, ?v, 1) ^ xsd:int(?v) ^ (r some B)(?x) -> SameAs(?x, a) ^ e(?x, ?w)
    inverse (r)(?x, b) ^ DifferentFrom(?x, b) ^ xsd:integer[> 3](?v) ->"#;

#[test]
fn every_kind_of_axiom_is_written_as_it_was_read() {
    for line in EVERY_KIND_OF_AXIOM.lines().map(str::trim) {
        check_reads_as(line, line);
    }
}

#[test]
fn variants_that_people_type_are_understood() {
    check_reads_as(
        "A subclassof: B AND r SOME Thing",
        "A SubClassOf B and (r some owl:Thing)",
    );
    check_reads_as(
        "A SubClassOf B that not r some C or C",
        "A SubClassOf C or (B and (not (r some C)))",
    );
    check_reads_as("a Type (inverse r) some A", "a Type inverse (r) some A");
    check_reads_as(
        "a Type topObjectProperty max 1 Thing",
        "a Type owl:topObjectProperty max 1",
    );
    check_reads_as("d Range integer[>=1,<5]", "d Range xsd:integer[>= 1, < 5]");
    check_reads_as(
        "d Range float[> \"0\"^^xsd:float, < \"1\"^^integer]",
        "d Range xsd:float[> 0, < \"1\"^^xsd:integer]",
    );
    check_reads_as(
        "'cell (X3)'\u{a0}SubClassOf\u{a0}B\u{a0}",
        "'cell (X3)' SubClassOf B",
    );
    check_reads_as("a not r b", "not (a r b)");
    check_reads_as("a d 1.5f", "a d \"1.5\"^^xsd:float");
    check_reads_as("ex:A SubClassOf <http://example.org/#B>", "A SubClassOf B");
    check_reads_as(
        "Rule: d(?x,?v), greaterThan(?v,1)->A(?x)",
        "d(?x, ?v) ^ swrlb:greaterThan(?v, 1) -> A(?x)",
    );
    let new = Parser::new(&names())
        .axiom("<urn:p> some xsd:int SubClassOf <urn:q> min 1")
        .unwrap();
    assert!(
        format!("{new:?}").contains("DataSomeValuesFrom")
            && format!("{new:?}").contains("ObjectMinCardinality")
    );
}

#[test]
fn a_property_is_not_taken_for_a_keyword_in_another_case() {
    let axiom = Parser::new(&names()).axiom("a type <urn:new>").unwrap();
    assert!(matches!(
        axiom.component,
        crate::model::Component::ObjectPropertyAssertion(_)
    ));
}

#[test]
fn labels_are_quoted_where_they_must_be() {
    check_reads_as(
        "X1 SubClassOf X2",
        r"'chef's cup, large' SubClassOf '5\' end'",
    );
    check_reads_as(
        r"'chef\'s cup, large' SubClassOf Tasse",
        "'chef's cup, large' SubClassOf 'chef's cup, large'",
    );
    check_reads_as("X5 SubClassOf X6", "'some' SubClassOf '42'");
    check_reads_as(
        "C SubClassOf Sorvete and Cat",
        "C SubClassOf 猫 and IceCream",
    );
}

#[test]
fn entities_with_one_name_are_told_apart_and_never_guessed() {
    check_reads_as("X3 SubClassOf X4", "'cell (X3)' SubClassOf 'cell (X4)'");
    check_reads_as(
        "ex:Twin SubClassOf <http://example.org/other/Twin>",
        "ex:Twin SubClassOf 'Twin (http://example.org/other/Twin)'",
    );
    check_error(
        "A SubClassOf cell",
        "cell",
        "2 entities are called `cell`: write 'cell (X3)' or 'cell (X4)'",
    );
}

#[test]
fn the_style_and_the_languages_choose_the_name() {
    let (mut names, cup) = (names(), [NAMESPACE, "X1"].concat());
    for (style, language, expected) in [
        (NameStyle::Label, "de", "Tasse"),
        (NameStyle::ShortName, "de", "X1"),
        (NameStyle::Prefixed, "de", "ex:X1"),
    ] {
        names.set_style(style, &[language.to_owned()]);
        assert_eq!(names.display(&cup), expected);
    }
}

#[test]
fn errors_point_at_the_fault_and_say_what_was_expected() {
    check_error(
        "A SubClassOf r some Bee",
        "Bee",
        "there is no class called `Bee`",
    );
    check_error(
        "A SubClassOf q some B",
        "q",
        "there is no object property called `q`",
    );
    check_error(
        "A SubClassOf B some C",
        "B",
        "`B` is a class, but an object property is expected here",
    );
    check_error(
        "A SubClassOf r B",
        "B",
        "expected `some`, `only`, `value`, `min`, `max`, `exactly` or `Self`, found `B`",
    );
    check_error(
        "A SubClassOf (B or C",
        "",
        "expected `and`, `or` or `)`, but the text ends here",
    );
    check_error(
        "A SubClassOf r min x",
        "x",
        "expected a whole number, found `x`",
    );
    check_error(
        "A SubClassOf 'chef",
        "'chef",
        "this quotation is not closed: it needs a `'` at its end",
    );
    let deep = format!("A SubClassOf {}B", "not (".repeat(100_000));
    assert!(
        Parser::new(&names())
            .axiom(&deep)
            .unwrap_err()
            .message
            .contains("nested")
    );
}

#[test]
fn an_unknown_name_comes_with_the_kind_that_would_fit() {
    for (text, kind) in [
        ("'new one' SubClassOf A", EntityKind::Class),
        ("a r 'new one'", EntityKind::Individual),
        (
            "A SubClassOf 'new one' some xsd:int",
            EntityKind::DataProperty,
        ),
    ] {
        let unknown = Parser::new(&names())
            .axiom(text)
            .unwrap_err()
            .unknown
            .unwrap();
        assert_eq!(
            (unknown.name.as_str(), unknown.kinds),
            ("new one", kind.into())
        );
    }
}

#[test]
fn completion_offers_only_what_may_come_next() {
    let expression = Grammar::ClassExpression;
    check_completion(
        expression,
        "r |",
        &["some", "only", "value", "min", "max", "exactly", "Self"],
    );
    check_completion(expression, "A |", &["and", "or"]);
    check_completion(expression, "r value |", &["a", "b", "c"]);
    check_completion(
        expression,
        "r some ce| and B",
        &["'cell (X3)'", "'cell (X4)'"],
    );
    check_completion(
        expression,
        "Unknown and 'chef's c|",
        &["'chef's cup, large'"],
    );
    check_completion(
        expression,
        "d some xsd:dateT|",
        &["xsd:dateTime", "xsd:dateTimeStamp"],
    );
    check_completion(
        Grammar::Axiom,
        "A Dis|",
        &["DisjointWith", "DisjointUnionOf"],
    );
    check_completion(Grammar::Axiom, "Asy|", &["Asymmetric:"]);
    check_completion(
        Grammar::Rule,
        "A(?x) ^ lessT|",
        &["swrlb:lessThan", "swrlb:lessThanOrEqual"],
    );
}

#[test]
fn every_beginning_of_a_text_can_be_highlighted_checked_and_completed() {
    let names = names();
    let parser = Parser::new(&names);
    for line in EVERY_KIND_OF_AXIOM
        .lines()
        .map(str::trim)
        .step_by(4)
        .chain([r"猫 and 'é\' é' <é \"])
    {
        for (end, _) in line.char_indices() {
            assert_eq!(parser.highlight(&line[..end]).as_str(), &line[..end]);
            assert!(parser.complete(Grammar::Axiom, line, end, 5).range.end <= line.len());
        }
    }
    let styled = parser.highlight("r some (A and 'che");
    let styles: Vec<_> = styled
        .pieces()
        .filter(|(_, style)| **style != Style::Plain)
        .collect();
    assert!(matches!(
        styles[..],
        [
            ("r", Style::Entity(_)),
            ("some", Style::Quantifier),
            ("A", Style::Entity(_)),
            ("and", Style::Connective)
        ]
    ));
}

#[test]
fn axioms_are_written_in_the_notations_of_textbooks() {
    let names = names();
    for (text, description_logic, first_order) in [
        (
            "A SubClassOf r some (B or not C)",
            "A ⊑ ∃r.(B ⊔ ¬C)",
            "∀x (A(x) → ∃y (r(x, y) ∧ (B(y) ∨ ¬C(y))))",
        ),
        (
            "A EquivalentTo B and inverse r only (s max 1)",
            "A ≡ B ⊓ ∀r⁻.≤1 s",
            "∀x (A(x) ↔ B(x) ∧ ∀y (r(y, x) → ∃≤1 z s(y, z)))",
        ),
        ("A DisjointWith B", "A ⊓ B ⊑ ⊥", "∀x ¬(A(x) ∧ B(x))"),
        (
            "r o s SubPropertyOf r",
            "r ∘ s ⊑ r",
            "∀x ∀y ∀z (r(x, y) ∧ s(y, z) → r(x, z))",
        ),
        (
            "d Range xsd:int",
            "⊤ ⊑ ∀d.xsd:int",
            "∀x ∀y (d(x, y) → xsd:int(y))",
        ),
        (
            "Functional: r",
            "⊤ ⊑ ≤1 r",
            "∀x ∀y ∀z (r(x, y) ∧ r(x, z) → y = z)",
        ),
        ("a Type r value b", "(∃r.{b})(a)", "r(a, b)"),
        ("not (a d 1)", "¬d(a, 1)", "¬d(a, 1)"),
        ("a DifferentFrom b", "a ≠ b", "a ≠ b"),
        ("A HasKey d", "A HasKey d", "A HasKey d"),
    ] {
        let axiom = Parser::new(&names).axiom(text).unwrap();
        let written = |notation| {
            Renderer::new(&names)
                .with_notation(notation)
                .axiom(&axiom.component)
                .to_string()
        };
        assert_eq!(
            [
                written(Notation::DescriptionLogic),
                written(Notation::FirstOrder)
            ],
            [description_logic, first_order]
        );
    }
}
