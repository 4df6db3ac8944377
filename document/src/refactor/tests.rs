use super::*;
use crate::manchester::Parser;
use crate::model::{Entity, EntityKind};
use crate::project::tests::{add, axiom, lines};
use crate::project::{Edit, Project};
use crate::source::Syntax;

fn named(name: &str) -> Iri {
    iri(&format!("http://example.org/o#{name}"))
}

fn class(name: &str) -> Entity {
    Entity::new(EntityKind::Class, named(name))
}

/// `expected` has `- axiom` for each that goes, then `+ axiom` for each that comes.
#[track_caller]
fn check(
    before: &str,
    refactoring: impl FnOnce(&Project) -> Result<Edit, RefactorError>,
    expected: &[&str],
) {
    let mut project = Project::new("http://example.org/o");
    add(&mut project, before);
    let old = lines(&project);
    project.apply(refactoring(&project).unwrap()).unwrap();
    let new = lines(&project);
    let gone = old
        .iter()
        .filter(|line| !new.contains(line))
        .map(|line| format!("- {line}"));
    let come = new
        .iter()
        .filter(|line| !old.contains(line))
        .map(|line| format!("+ {line}"));
    assert_eq!(gone.chain(come).collect::<Vec<_>>(), expected);
    project.undo();
    assert_eq!(lines(&project), old);
}

/// The IRI and label of a new class, in an ontology with a dozen classes made by `frame`.
fn new_beside(ontology: &str, frame: impl Fn(usize) -> String) -> (String, String) {
    let frames: String = (10..22).map(frame).collect();
    let text = format!(
        "Prefix: skos: <http://www.w3.org/2004/02/skos/core#>\nOntology: <{ontology}>\n{frames}"
    );
    let mut project = Project::from_text("o.omn", &text).unwrap();
    let policy = IriPolicy::default().with_language("en");
    let (edit, new) = create(&project, &policy, EntityKind::Class, "Sea salt", None).unwrap();
    let label = edit.added().last().unwrap().component.clone();
    project.apply(edit);
    (
        new.iri.to_string(),
        crate::manchester::Renderer::new(project.names())
            .item(&label, &new)
            .into(),
    )
}

#[test]
fn new_entities_are_named_as_the_ontologys_own_are() {
    const OBO: &str = "http://purl.obolibrary.org/obo";
    let term =
        |it| format!("Class: <{OBO}/FOOD_00001{it}> Annotations: rdfs:label \"food {it}\"\n");
    let (iri, label) = new_beside(&format!("{OBO}/food.owl"), term);
    assert_eq!(
        (iri, &*label),
        (format!("{OBO}/FOOD_0000122"), "rdfs:label \"Sea salt\"")
    );
    assert_eq!(
        new_beside(&format!("{OBO}/diet.owl"), term).0,
        format!("{OBO}/diet.owl#Sea_salt")
    );

    let mixed = |it| match it {
        ..20 => format!("Class: <{OBO}/FOOD_10{it}>\n"),
        _ => format!("Class: <{OBO}/FOOD_00500{it}>\n"),
    };
    assert_eq!(
        new_beside(&format!("{OBO}/food.owl"), mixed).0,
        format!("{OBO}/FOOD_0050022")
    );

    let class = |it| {
        format!(
            "Class: <http://example.org/ns/FoodNo{it}> Annotations: skos:prefLabel \"food {it}\"@en\n"
        )
    };
    let (iri, label) = new_beside("http://example.org/food", class);
    assert_eq!(
        (&*iri, &*label),
        ("http://example.org/ns/SeaSalt", "prefLabel \"Sea salt\"@en")
    );
    assert_eq!(
        new_beside("http://example.com/mine", class).0,
        "http://example.com/mine#Sea_salt"
    );
}

#[test]
fn new_entities_get_their_iris_by_the_policy() {
    let mut project = Project::new("http://example.org/o");
    add(&mut project, "Class: GO_0000122");
    let make = |policy, name| {
        create(&project, &policy, EntityKind::Class, name, None)
            .map(|(edit, it)| (it.iri, edit.added().count()))
    };
    assert_eq!(make(IriPolicy::default(), "Cell"), Ok((named("Cell"), 1)));
    assert_eq!(
        make(IriPolicy::default(), "T cell #2"),
        Ok((named("T_cell_%232"), 2))
    );
    assert_eq!(
        make(IriPolicy::numbered("GO_", 7), "cell"),
        Ok((named("GO_0000123"), 2))
    );
    assert_eq!(
        make(IriPolicy::numbered("GO_", 7), "<urn:cell>"),
        Ok((iri("urn:cell"), 1))
    );
    assert!(make(IriPolicy::default(), "GO_0000122").is_err());
}

#[test]
fn indented_text_makes_a_tree() {
    let tree = |it: &Project| {
        Ok(create_tree(
            it,
            &IriPolicy::default(),
            EntityKind::Class,
            "B\n\tC\n\nD\n  C",
            Some(&class("A")),
        )?
        .0)
    };
    let made = [
        "+ B SubClassOf A",
        "+ C SubClassOf B",
        "+ C SubClassOf D",
        "+ Class: C",
        "+ Class: D",
        "+ D SubClassOf A",
    ];
    check("Class: A\nClass: B", tree, &made);
}

#[test]
fn renaming_changes_what_is_shown() {
    check(
        "A SubClassOf B",
        |it| Ok(rename(it, &class("A"), "C")?.0),
        &["- A SubClassOf B", "+ C SubClassOf B"],
    );
    let relabelled = [
        "- Class: old",
        "- old rdfs:label \"old\"@en",
        "+ Class: new",
        "+ new rdfs:label \"new\"@en",
    ];
    check(
        "Class: A\nA rdfs:label \"old\"@en",
        |it| Ok(rename(it, &class("A"), "new")?.0),
        &relabelled,
    );

    let mut project = Project::new("http://example.org/o");
    add(&mut project, "A SubClassOf B");
    assert!(
        rename(&project, &class("A"), "B")
            .unwrap_err()
            .to_string()
            .contains("merge")
    );
    project.apply(rename_namespace(&project, "http://example.org/o", "urn:new").unwrap());
    assert_eq!(
        project.names().entities(EntityKind::Class)[2..],
        [iri("urn:new#A"), iri("urn:new#B")]
    );
    assert_eq!(
        (
            project.default_namespace().as_str(),
            &**project.root().iri().unwrap()
        ),
        ("urn:new#", "http://example.org/o")
    );
}

#[test]
fn deleting_keeps_what_does_not_need_the_entity() {
    let before =
        "DisjointClasses: A, B, C\nB SubClassOf r some A\nA rdfs:comment \"x\"\nB SubClassOf C";
    let after = [
        "- A rdfs:comment \"x\"",
        "- B SubClassOf r some A",
        "- DisjointClasses: A, B, C",
        "+ B DisjointWith C",
    ];
    check(before, |it| delete(it, &[class("A")]), &after);
    check(
        "A SubClassOf B\nIndividual: A\nA rdfs:comment \"x\"",
        |it| delete(it, &[class("A")]),
        &["- A SubClassOf B"],
    );
}

#[test]
fn merging_never_makes_a_class_disjoint_from_itself() {
    let after = [
        "- A SubClassOf B",
        "- DisjointClasses: A, B, C",
        "+ B DisjointWith C",
    ];
    check(
        "DisjointClasses: A, B, C\nA SubClassOf B",
        |it| merge(it, &class("A"), &class("B")),
        &after,
    );
}

#[test]
fn duplicating_and_deprecating() {
    let copy = |it: &Project| Ok(duplicate(it, &IriPolicy::default(), &class("A"), "Copy")?.0);
    check(
        "A SubClassOf r some B\nC SubClassOf A",
        copy,
        &["+ Class: Copy", "+ Copy SubClassOf r some B"],
    );
    let marked = [
        "+ A IAO_0100001 B",
        "+ A owl:deprecated true",
        "+ A rdfs:comment \"vague\"",
    ];
    check(
        "A SubClassOf B",
        |it| deprecate(it, &class("A"), "vague", Some(&named("B"))),
        &marked,
    );
}

#[test]
fn classes_become_defined_and_primitive() {
    let (primitive, defined) = (
        "A SubClassOf B\nA SubClassOf r some C",
        "A EquivalentTo B and (r some C)",
    );
    check(
        primitive,
        |it| make_defined(it, &named("A")),
        &[
            "- A SubClassOf B",
            "- A SubClassOf r some C",
            &format!("+ {defined}"),
        ],
    );
    check(
        defined,
        |it| make_primitive(it, &named("A")),
        &[
            &format!("- {defined}"),
            "+ A SubClassOf B",
            "+ A SubClassOf r some C",
        ],
    );
}

#[test]
fn disjointness_covering_and_closure_are_worked_out() {
    let family = "A SubClassOf P\nB SubClassOf P\nC SubClassOf P\nC EquivalentTo r some A";
    check(
        family,
        |it| make_siblings_disjoint(it, &named("A"), None),
        &["+ A DisjointWith B"],
    );
    check(
        family,
        |it| add_covering(it, &named("P")),
        &["+ P SubClassOf A or B"],
    );
    check(
        "Individual: a",
        |_| make_different(&[named("b"), named("a")]),
        &["+ a DifferentFrom b"],
    );
    let pizza = "M SubClassOf P and r some Brie\nM SubClassOf r value basil\nP SubClassOf r some Cheese and r some Tomato\nBrie SubClassOf Cheese";
    check(
        pizza,
        |it| add_closure(it, &named("M"), &named("r").into()),
        &["+ M SubClassOf r only (Brie or Tomato or {basil})"],
    );
}

#[test]
fn a_frame_is_edited_as_text() {
    let edited = |project: &Project| {
        let text = frame_text(project, &class("B")).to_string();
        assert_eq!(
            text,
            "Class: B\n\n    SubClassOf:\n        C\n\n    DisjointWith:\n        A\n\nDisjointClasses:\n    B, C, D"
        );
        Ok(change_frame(
            project,
            &class("B"),
            &text,
            &text.replace("        C\n", "        D\n"),
        )
        .unwrap())
    };
    check(
        "B SubClassOf C\nA DisjointWith B\nDisjointClasses: B, C, D\nD SubClassOf B",
        edited,
        &["- B SubClassOf C", "+ B SubClassOf D"],
    );
}

/// A small seeded generator (xorshift).
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 16) as usize % bound
    }

    fn entity(&mut self, project: &Project, kind: EntityKind) -> Entity {
        let all = project.names().entities(kind);
        Entity::new(
            kind,
            all.get(self.below(all.len().max(1)))
                .cloned()
                .unwrap_or_else(|| named("none")),
        )
    }

    fn command(&mut self, project: &Project) -> Option<Edit> {
        let kind = EntityKind::ALL[self.below(6)];
        let (entity, other, class) = (
            self.entity(project, kind),
            self.entity(project, kind),
            self.entity(project, EntityKind::Class),
        );
        let name = [
            format!("N{}", self.below(50)),
            format!("it's no. {}, see", self.below(50)),
        ][self.below(2)]
        .clone();
        let policy = if self.below(2) == 0 {
            IriPolicy::default()
        } else {
            IriPolicy::numbered("ID_", 3)
        };
        let mut edit = Edit::new("Change");
        match self.below(14) {
            0 => create(project, &policy, kind, &name, Some(&other)).map(|it| it.0),
            1 => rename(project, &entity, &name).map(|it| it.0),
            2 => delete(project, &[entity]),
            3 => merge(project, &entity, &other),
            4 => duplicate(project, &policy, &entity, &name).map(|it| it.0),
            5 => deprecate(project, &entity, &name, Some(&other.iri)),
            6 => make_defined(project, &class.iri),
            7 => make_primitive(project, &class.iri),
            8 => make_siblings_disjoint(project, &class.iri, None),
            9 => add_covering(project, &class.iri),
            10 | 11 => {
                edit.remove(
                    project
                        .axioms()
                        .nth(self.below(project.root().axiom_count().max(1)))?,
                );
                Ok(edit)
            }
            _ => {
                let all: Vec<&str> = crate::manchester::tests::EVERY_KIND_OF_AXIOM
                    .lines()
                    .filter(|it| !it.contains("Ontology:"))
                    .collect();
                edit.add(
                    Parser::new(project.names())
                        .axiom(all[self.below(all.len())])
                        .ok()?,
                );
                Ok(edit)
            }
        }
        .ok()
    }
}

#[test]
fn random_commands_save_cleanly_and_undoing_them_all_restores_the_file() {
    let mut seed = Project::from_text(
        "o.omn",
        &format!(
            "Prefix: : <http://example.org/#>\n{}",
            crate::manchester::tests::VOCABULARY
        ),
    )
    .unwrap();
    let mut edit = Edit::new("Fill");
    for line in crate::manchester::tests::EVERY_KIND_OF_AXIOM.lines() {
        edit.add(axiom(&seed, line));
    }
    seed.apply(edit);
    let rounds = std::env::var("OTUS_TEST_ROUNDS").map_or(3, |rounds| rounds.parse().unwrap());
    for (round, syntax) in (1..=rounds).flat_map(|round| {
        [Syntax::Manchester, Syntax::Obo, Syntax::Functional].map(|it| (round, it))
    }) {
        let draft = crate::source::Draft::fresh(
            syntax,
            seed.root().prefixes(),
            &seed.root().snapshot().axioms(),
        )
        .unwrap();
        let text = std::str::from_utf8(draft.bytes()).unwrap();
        let mut project = Project::from_text("o", text).unwrap();
        let (before, mut random) = (
            lines(&project),
            Random(0x9E37_79B9_7F4A_7C15_u64.wrapping_mul(round)),
        );
        for step in 0..40 {
            match random.below(8) {
                0 => project.undo(),
                1 => project.redo(),
                _ => random
                    .command(&project)
                    .and_then(|edit| project.apply(edit)),
            };
            if step % 8 == 7 {
                let saved = project.root().snapshot().draft(syntax).unwrap();
                let losses: Vec<_> = saved
                    .losses()
                    .iter()
                    .filter(|loss| !loss.reason.contains("names no entity"))
                    .collect();
                assert!(
                    losses.is_empty(),
                    "round {round}, {syntax}: {losses:#?}\n{}",
                    String::from_utf8_lossy(saved.bytes())
                );
                let entity = random.entity(&project, EntityKind::Class);
                let frame = frame_text(&project, &entity).to_string();
                let said = Parser::new(project.names()).frames(&frame).unwrap();
                assert!(
                    said[1..].iter().all(|axiom| project.root().contains(axiom)),
                    "{frame}"
                );
            }
        }
        while project.undo().is_some() {}
        assert_eq!((lines(&project), project.is_modified()), (before, false));
        assert_eq!(
            project.root().snapshot().draft(syntax).unwrap().bytes(),
            text.as_bytes()
        );
    }
}

#[test]
fn a_closure_allows_the_values_of_subproperties() {
    let has = crate::model::ObjectPropertyExpression::from(&class("has").iri);
    check(
        "Pie SubClassOf has some Salt\nPie SubClassOf base some Crust\nbase SubPropertyOf has",
        |it| add_closure(it, &class("Pie").iri, &has),
        &["+ Pie SubClassOf has only (Crust or Salt)"],
    );
}

#[test]
fn a_new_id_moves_its_stanza_in_a_sorted_file() {
    let stanza = |id: u8, lines: &str| format!("\n[Term]\nid: ORG:{id}\n{lines}\n");
    let (organ, tissue) = ("name: organ\nalt_id: ORG:9", stanza(2, "name: tissue"));
    let heart = |parents: &str| stanza(3, &format!("name: heart\n{parents}"));
    let [before, after] = [
        [
            stanza(1, organ),
            tissue.clone(),
            heart("is_a: ORG:1 ! organ\nis_a: ORG:2 ! tissue"),
        ],
        [
            tissue,
            heart("is_a: ORG:2 ! tissue\nis_a: ORG:4 ! organ"),
            stanza(4, organ),
        ],
    ]
    .map(|stanzas| format!("ontology: org\n{}", stanzas.concat()));
    let mut project = Project::from_text("organs.obo", &before).unwrap();
    let [old, new] = ["ORG_1", "ORG_4"].map(|it| iri(&format!("{}{it}", vocabulary::OBO)));
    project.apply(change_iri(&project, &old, &new).unwrap());
    let saved = |project: &Project| {
        let draft = project.root().snapshot().draft(Syntax::Obo).unwrap();
        String::from_utf8(draft.bytes().to_vec()).unwrap()
    };
    assert_eq!(saved(&project), after);
    project.undo();
    assert_eq!(saved(&project), before);
}
