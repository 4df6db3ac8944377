//! House rules, IDs, and making and retiring terms.

use std::collections::BTreeSet;

use otus_document::Project;
use otus_document::model::{Entity, EntityKind, iri};
use otus_workspace::conventions::ranges::taken_numbers;
use otus_workspace::conventions::{Case, Curator, HouseRules, IdScheme, Recipe, Remains};
use otus_workspace::edits::terms::{self, Namesakes, NewTerm};
use otus_workspace::{Mutation, Session, Settings};

const OBO: &str = "http://purl.obolibrary.org/obo/";
const RANGES: &str = r#"Prefix: obo: <http://purl.obolibrary.org/obo/>
Ontology: <urn:ranges>
Annotations: obo:IAO_0000599 "http://purl.obolibrary.org/obo/BAND_", obo:IAO_0000596 7
AnnotationProperty: obo:IAO_0000597
Datatype: <urn:range/1> Annotations: obo:IAO_0000597 "Ann" EquivalentTo: xsd:integer[> 0, <= 99]
Datatype: <urn:range/2> Annotations: obo:IAO_0000597 "Bo" EquivalentTo: xsd:integer[> 100, < 104]
"#;

struct Repository {
    folder: tempfile::TempDir,
    session: Session,
}

/// Opens the first of `files`, for the curator `user`.
fn open(files: &[(&str, &str)], user: &str) -> Repository {
    let folder = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let mut session = Session::from(Project::open(folder.path().join(files[0].0)).unwrap());
    let orcid = Curator::orcid_from("0000-0002-1825-0097").unwrap();
    let curator = Curator {
        name: user.to_owned(),
        orcid,
        ranges: Vec::new(),
    };
    session.configure(Settings {
        curator,
        ..Settings::default()
    });
    Repository { folder, session }
}

/// An OBO file of a dozen signed terms `t1`, `t2`, …, and `more`.
fn band(more: &str) -> String {
    let term = |n| {
        format!(
            "[Term]\nid: BAND:{n:07}\nname: t{n}\ndef: \"Term {n}.\" [PMID:{n}]\nsynonym: \"s{n}\" EXACT []\n\
        property_value: http://purl.org/dc/terms/contributor https://orcid.org/0000-0001-0000-0001\ncreation_date: 2020-01-{n:02}T10:00:00Z\n\n"
        )
    };
    format!(
        "ontology: band\n\n{}{more}",
        String::from_iter((1..=12).map(term))
    )
}

/// A dozen classes in the manner of an industrial ontology, and `more`.
fn plant(more: &str) -> String {
    let class = |n| {
        format!(
            "Class: Part{n}X Annotations: rdfs:label \"part {n}\"@en-US, inWords:definition \"Part {n}.\"@en-US, rdfs:isDefinedBy <urn:plant>\n"
        )
    };
    format!(
        "Prefix: : <http://example.org/plant#> Prefix: inWords: <urn:w:> Ontology: <http://example.org/plant> AnnotationProperty: inWords:definition\n{}{more}",
        String::from_iter(('A'..='L').map(class))
    )
}

impl Repository {
    fn class(&self, name: &str) -> Entity {
        Entity::new(
            EntityKind::Class,
            self.session
                .names()
                .find(name, EntityKind::Class.into())
                .remove(0),
        )
    }

    fn add(&mut self, label: &str) -> Result<String, String> {
        let (edit, class) = terms::create(&self.session, EntityKind::Class, label, None)?;
        self.session.mutate(Mutation::Apply(edit));
        Ok(class.iri.replace(OBO, ""))
    }

    fn lines(&self) -> BTreeSet<String> {
        self.session
            .axioms()
            .map(|it| self.session.manchester().axiom(&it.component).into())
            .collect()
    }

    /// Obsoletes `term`, or else merges it. Gives the logical axioms that are left, and the notes.
    fn retire(
        &mut self,
        term: &str,
        heir: Option<&str>,
        merges: bool,
    ) -> (Vec<String>, Vec<String>) {
        let (term, heir) = (self.class(term), heir.map(|it| self.class(it)));
        let retirement = match merges {
            true => terms::merge(&self.session, &term, &heir.unwrap()),
            false => terms::obsolete(&self.session, &term, "No such thing.", heir.as_ref()),
        }
        .unwrap();
        self.session.mutate(Mutation::Apply(retirement.edit));
        let logical = self
            .session
            .axioms()
            .filter(|it| otus_document::model::is_logical(&it.component));
        let lines = BTreeSet::from_iter(
            logical.map(|it| String::from(self.session.manchester().axiom(&it.component))),
        );
        (Vec::from_iter(lines), retirement.notes)
    }

    fn saved(&self) -> String {
        let (root, path) = (
            self.session.project().root(),
            self.folder.path().join("saved"),
        );
        root.snapshot()
            .draft(root.syntax())
            .unwrap()
            .save(&path, None)
            .unwrap();
        std::fs::read_to_string(path).unwrap()
    }
}

#[test]
fn a_students_ontology_has_no_rules() {
    let text =
        "Prefix: : <urn:x#> Ontology: <urn:x> Class: Pizza Class: Margherita SubClassOf: Pizza";
    let mut it = open(&[("pizza.omn", text), ("band-idranges.owl", RANGES)], "Ann");
    assert_eq!(*it.session.house_rules(), HouseRules::default());
    let before = it.lines().len();
    assert_eq!(it.add("calzone").unwrap(), "urn:x#calzone");
    assert_eq!(it.lines().len(), before + 1);
}

#[test]
fn case_language_and_constants_follow_the_other_terms() {
    let mut it = open(&[("plant.omn", &plant(""))], "");
    assert_eq!(it.session.house_rules().definition, "urn:w:definition");
    assert_eq!(it.session.house_rules().language, "en-US");
    assert_eq!(
        it.add("3D printer's bed").unwrap(),
        "http://example.org/plant#3DPrintersBed"
    );
    assert_eq!(it.add("Lathe").unwrap(), "http://example.org/plant#Lathe");
    assert!(
        it.lines().contains("Lathe rdfs:label \"Lathe\"@en-us"),
        "{:?}",
        it.lines()
    );
    assert!(it.lines().contains("Lathe rdfs:isDefinedBy <urn:plant>"));
    assert!(
        it.add("la the").is_ok()
            && it
                .add("la-the")
                .unwrap_err()
                .contains("would get the IRI of la the")
    );
    assert_eq!(
        Case::LowerCamel.join("DNA of a cell").unwrap(),
        "dnaOfACell"
    );
}

#[test]
fn labels_that_only_translate_the_names_set_no_language() {
    let text = plant("")
        .replace("label \"part", "label \"peça")
        .replace("@en-US", "@pt");
    assert_eq!(
        open(&[("plant.omn", &text)], "")
            .session
            .house_rules()
            .language,
        ""
    );
}

#[test]
fn a_whole_term_is_signed_and_dated_like_its_neighbours() {
    let mut it = open(
        &[("band-edit.obo", &band("")), ("band-idranges.owl", RANGES)],
        "ann",
    );
    let term = NewTerm {
        label: "trio".into(),
        definition: "Three.".into(),
        sources: terms::split_sources("PMID:1,ISBN:2 p. 4 DOI:3"),
        synonyms: vec!["S3".into()],
        parents: vec![it.class("t1").iri.into()],
    };
    let warnings = Namesakes::new(it.session.house_rules(), it.session.axioms())
        .warnings(&it.session, ["S3", "T2", "trio"].into_iter());
    assert_eq!(
        warnings,
        [
            "“S3” is a synonym of t3 (BAND:0000003) already.",
            "“T2” is the label of t2 (BAND:0000002) already."
        ]
    );
    let edit = term.edit(&it.session).unwrap().0;
    it.session.mutate(Mutation::Apply(edit));
    let saved = it.saved();
    let stanza = saved.split("id: BAND:0000013\n").nth(1).unwrap();
    for line in [
        "name: trio\n",
        "def: \"Three.\" [DOI:3, ISBN:2",
        "synonym: \"S3\" EXACT []\n",
        "is_a: BAND:0000001",
        "contributor https://orcid.org/0000-0002-1825-0097\n",
        "creation_date: 20",
    ] {
        assert!(stanza.contains(line), "{line} in {stanza}");
    }
}

#[test]
fn ids_come_from_the_users_range_and_are_never_given_again() {
    let text = plant("AnnotationProperty: <http://www.geneontology.org/formats/oboInOwl#hasAlternativeId>
        Class: <http://purl.obolibrary.org/obo/BAND_0000005> Annotations: <http://www.geneontology.org/formats/oboInOwl#hasAlternativeId> \"BAND:0000102\"");
    let files = [("plant.omn", &*text), ("band-idranges.owl", RANGES)];
    let mut it = open(&files, "Bo");
    assert_eq!(
        [it.add("a"), it.add("b")].map(Result::unwrap),
        ["BAND_0000103", "BAND_0000101"]
    );
    assert!(it.add("c").unwrap_err().contains("allots to Bo is in use"));
    let (_, many) = terms::create_tree(
        &open(&files, "Ann").session,
        EntityKind::Class,
        "x\n y\nGO:0000001\n y",
        None,
    )
    .unwrap();
    assert_eq!(
        Vec::from_iter(many.iter().map(|it| it.iri.replace(OBO, ""))),
        ["BAND_0000006", "BAND_0000007", "GO_0000001", "BAND_0000007"]
    );

    let mut it = open(&files, "Cy");
    assert!(it.add("a").unwrap_err().contains("no range"));
    let (mut house, ranges) = (
        it.session.house_files().clone(),
        terms::ranges_of(&it.session).unwrap(),
    );
    house.ranges = Some(
        ranges
            .allot("Cy", &taken_numbers(it.session.project(), &ranges.prefix))
            .unwrap(),
    );
    it.session.set_house_files(house);
    assert_eq!(it.add("a").unwrap(), "BAND_0010000");
    assert!(
        std::fs::read_to_string(ranges.path)
            .unwrap()
            .contains(RANGES.split_once("Datatype").unwrap().1.trim_end())
    );
}

#[test]
fn a_stray_high_id_does_not_lead_to_ids_of_eight_digits() {
    let numbers = format!("version = 1\nids = 'numbers'\nnamespace = '{OBO}BAND_'");
    for stray in ["9999999", "12345678"] {
        for rules in ["version = 1", &numbers] {
            let text = band(&format!("[Term]\nid: BAND:{stray}\nname: stray\n"));
            let mut it = open(&[("band.obo", &text), ("band.otus.toml", rules)], "Ann");
            assert_eq!(it.add("tuba").unwrap(), "BAND_0000013");
            assert_eq!(it.add("horn").unwrap(), "BAND_0000014");
        }
    }
}

#[test]
fn a_new_project_can_have_ranges_or_uuids() {
    let text = "Prefix: : <http://example.org/zoo#> Ontology: <http://example.org/zoo>";
    let mut it = open(
        &[
            ("zoo.omn", text),
            ("zoo.otus.toml", "version = 1\nids = 'uuids'"),
        ],
        "Ann",
    );
    let made = it.add("okapi").unwrap();
    assert_eq!(
        (made.len(), it.session.names().label(&made)),
        ("http://example.org/zoo#".len() + 36, Some("okapi"))
    );

    let (mut house, mut rules) = (
        it.session.house_files().clone(),
        it.session.house_rules().clone(),
    );
    rules.ids = IdScheme::Ranges;
    house
        .keep(&rules, &it.folder.path().join("zoo.omn"))
        .unwrap();
    it.session.set_house_files(house);
    terms::ranges_of(&it.session)
        .unwrap()
        .allot("Ann", &BTreeSet::new())
        .unwrap();
    let read = |name| std::fs::read_to_string(it.folder.path().join(name)).unwrap();
    let mut again = open(
        &[
            ("zoo.omn", text),
            ("zoo.otus.toml", &read("zoo.otus.toml")),
            ("zoo-idranges.owl", &read("zoo-idranges.owl")),
        ],
        "Ann",
    );
    assert_eq!(
        again.add("lion").unwrap(),
        "http://example.org/zoo#ZOO_0000001"
    );
}

#[test]
fn a_faulty_file_of_rules_is_named_and_stops_new_terms() {
    for (rules, complaint) in [
        ("version = 1\n\nids = 'dice'", "plant.otus.toml:3: "),
        (
            "version = 1\nlable = ''",
            "plant.otus.toml:2: unknown field",
        ),
        ("version = 2", "newer Otus"),
        ("ids = 'uuids'", "version = 1"),
        (
            "version = 1\nstamps = ['rdfs:comment \"{who}\"']",
            "can be filled in",
        ),
    ] {
        let cause = open(&[("plant.omn", &plant("")), ("plant.otus.toml", rules)], "")
            .add("x")
            .unwrap_err();
        assert!(cause.contains(complaint), "{cause}");
    }
    assert!(
        Curator::orcid_from("0000-0002-1825-0098").is_err() && Curator::orcid_from("é-1").is_err()
    );
}

const FAMILY: &str = "[Term]\nid: BAND:0000020\nname: old\ndef: \"Old.\" [PMID:20]\ncomment: Rare.\nsynonym: \"s2\" EXACT []\nsynonym: \"worn\" RELATED []\nis_a: BAND:0000001\nrelationship: r BAND:0000004\n
[Term]\nid: BAND:0000021\nname: child\nis_a: BAND:0000020\n
[Term]\nid: BAND:0000022\nname: user\nintersection_of: BAND:0000003\nintersection_of: r BAND:0000020\n
[Typedef]\nid: r\nname: r\n\n";

#[test]
fn an_obsolete_term_hands_its_children_and_uses_to_its_replacement() {
    let mut it = open(&[("band.obo", &band(FAMILY))], "");
    assert_eq!(it.session.house_rules().obsolete, Recipe::Go);
    assert_eq!(
        it.retire("old", Some("t2"), false).0,
        [
            "child SubClassOf t2",
            "user EquivalentTo t3 and (r some t2)"
        ]
    );
    let saved = it.saved();
    for line in [
        "name: obsolete old\n",
        "def: \"OBSOLETE. Old.\" [PMID:20]\n",
        "comment: Rare. No such thing.\n",
        "is_obsolete: true\nreplaced_by: BAND:0000002\n",
    ] {
        assert!(saved.contains(line), "{line} in {saved}");
    }
    it.session.mutate(Mutation::Undo);
    assert_eq!(it.saved(), band(FAMILY));
}

#[test]
fn without_a_replacement_children_move_up_and_definitions_are_weakened() {
    let (left, notes) = open(&[("band.obo", &band(FAMILY))], "").retire("old", None, false);
    assert_eq!(left, ["child SubClassOf t1", "user SubClassOf t3"]);
    assert_eq!(notes, ["user loses its logical definition."]);
}

#[test]
fn retiring_makes_no_cycle_and_no_second_definition() {
    let text = plant("Class: A Class: B SubClassOf: A Class: C SubClassOf: B Class: D SubClassOf: C ObjectProperty: r
        Class: E EquivalentTo: A and r some A Class: F EquivalentTo: A and r some B DisjointClasses: B, E, PartAX");
    let retire = |term, heir, merges| {
        open(
            &[
                ("plant.omn", &text),
                ("plant.otus.toml", "version = 1\nobsolete = 'obi'"),
            ],
            "",
        )
        .retire(term, Some(heir), merges)
    };
    let parents =
        |left: Vec<String>| Vec::from_iter(left.into_iter().filter(|it| it.contains("SubClassOf")));
    assert_eq!(
        parents(retire("B", "D", false).0),
        [
            "B SubClassOf ObsoleteClass",
            "C SubClassOf A",
            "D SubClassOf C"
        ]
    );
    assert_eq!(
        parents(retire("D", "B", true).0),
        [
            "B SubClassOf A",
            "C SubClassOf B",
            "D SubClassOf ObsoleteClass"
        ]
    );
    let (left, notes) = retire("E", "F", true);
    assert_eq!(
        left.iter().filter(|it| it.contains("EquivalentTo")).count(),
        1
    );
    assert_eq!(
        notes,
        ["F keeps its own logical definition, and the other goes."]
    );
    assert!(
        retire("E", "F", false)
            .0
            .contains(&"B DisjointWith 'part A'".to_owned())
    );
}

#[test]
fn a_term_that_is_merged_without_remains_brings_no_second_definition() {
    let rules = ("band.otus.toml", "version = 1\nmerged = 'nothing'");
    let mut it = open(&[("band.obo", &band(FAMILY)), rules], "");
    it.retire("old", Some("t2"), true);
    assert!(!it.saved().contains("BAND:0000020") && !it.saved().contains("Old."));
}

#[test]
fn a_merged_term_stays_as_a_stub_or_an_alternative_id() {
    let mut it = open(&[("band.obo", &band(FAMILY))], "");
    let (left, _) = it.retire("old", Some("t2"), true);
    assert_eq!(
        left,
        [
            "child SubClassOf t2",
            "t2 SubClassOf r some t4",
            "t2 SubClassOf t1",
            "user EquivalentTo t3 and (r some t2)"
        ]
    );
    let saved = it.saved();
    let heir = saved
        .split("\n\n")
        .find(|it| it.contains("id: BAND:0000002\n"))
        .unwrap();
    assert_eq!(
        [
            heir.matches("def: ").count(),
            heir.matches("synonym: ").count()
        ],
        [1, 3],
        "{heir}"
    );
    assert!(heir.contains("synonym: \"old\" EXACT") && saved.contains("name: obsolete old\n"));

    let mut it = open(
        &[(
            "band.obo",
            &band(&FAMILY.replace("name: old\n", "name: old\nalt_id: BAND:0000030\n")),
        )],
        "",
    );
    assert_eq!(it.session.house_rules().merged, Remains::AltId);
    it.retire("old", Some("t2"), true);
    let saved = it.saved();
    assert!(
        saved.contains("name: t2\nalt_id: BAND:0000020\nalt_id: BAND:0000030\n")
            && !saved.contains("\nid: BAND:0000020"),
        "{saved}"
    );
    assert_eq!(it.add("new").unwrap(), "BAND_0000031");
    assert!(
        terms::merge(
            &it.session,
            &it.class("t3"),
            &Entity::new(EntityKind::Class, iri(&format!("{OBO}BAND_0000020")))
        )
        .is_err()
    );
}

#[test]
fn retiring_relates_no_term_to_itself_and_makes_none_empty() {
    let text = plant(
        "ObjectProperty: r Class: A Class: B SubClassOf: A DisjointWith: C SubClassOf: r some D Class: C SubClassOf: A Class: D SubClassOf: r some B",
    );
    let retire = |term, heir, merges| {
        open(
            &[
                ("plant.omn", &text),
                ("plant.otus.toml", "version = 1\nobsolete = 'go'"),
            ],
            "",
        )
        .retire(term, Some(heir), merges)
    };
    let (left, notes) = retire("B", "A", true);
    assert_eq!(
        left,
        [
            "A SubClassOf r some D",
            "C SubClassOf A",
            "D SubClassOf r some A"
        ]
    );
    assert_eq!(notes.len(), 2, "{notes:?}");
    assert_eq!(
        retire("D", "B", true).0,
        ["B DisjointWith C", "B SubClassOf A", "C SubClassOf A"]
    );
    assert_eq!(
        retire("D", "B", false).1,
        ["This use goes with it: B SubClassOf r some D."]
    );
}

#[test]
fn what_other_terms_owe_to_an_obsolete_one_is_kept() {
    let text = plant(
        "Class: P DisjointUnionOf: A, D, Q Class: A SubClassOf: P Class: D Class: Q ObjectProperty: s Domain: A",
    );
    let (left, _) = open(
        &[
            ("plant.omn", &text),
            ("plant.otus.toml", "version = 1\nobsolete = 'go'"),
        ],
        "",
    )
    .retire("A", None, false);
    assert_eq!(
        left,
        [
            "D DisjointWith Q",
            "D SubClassOf P",
            "Q SubClassOf P",
            "s Domain P"
        ]
    );

    let mut it = open(
        &[(
            "band.obo",
            &band(&FAMILY.replace("name: old\n", "name: old\nalt_id: BAND:0000030\n")),
        )],
        "",
    );
    it.retire("old", Some("t2"), false);
    assert!(
        it.saved()
            .contains("name: obsolete old\nalt_id: BAND:0000030\n")
    );
    assert!(terms::merge(&it.session, &it.class("obsolete old"), &it.class("t3")).is_err());
}

#[test]
fn another_ontologys_term_is_never_changed() {
    let mut it = open(&[("band.obo", &band(FAMILY))], "");
    let foreign = Entity::new(EntityKind::Class, iri(&format!("{OBO}GO_0000001")));
    assert!(terms::obsolete(&it.session, &foreign, "", None).is_err());
    let edit = terms::merge(&it.session, &it.class("old"), &foreign)
        .unwrap()
        .edit;
    it.session.mutate(Mutation::Apply(edit));
    assert!(it.lines().contains("child SubClassOf GO_0000001"));
    assert!(it.lines().iter().all(|it| !it.starts_with("GO_0000001 ")));
}

#[test]
fn few_terms_make_no_recipe_but_an_obo_file_has_ids_and_names() {
    let text = "Prefix: : <urn:x#> Ontology: <urn:x> Class: A Annotations: rdfs:label \"Deprecated API\", owl:deprecated true";
    assert_eq!(
        *open(&[("x.omn", text)], "").session.house_rules(),
        HouseRules::default()
    );
    let mut it = open(
        &[("t.obo", "ontology: t\n\n[Term]\nid: TT:0000004\nname: a\n")],
        "",
    );
    assert_eq!(it.add("foo").unwrap(), "TT_0000005");
    assert!(it.saved().contains("id: TT:0000005\nname: foo\n"));
}

#[test]
fn a_projects_own_property_names_the_replacement() {
    let mut it = open(
        &[("plant.omn", &plant("AnnotationProperty: isSupersededBy"))],
        "",
    );
    it.retire("part A", Some("part B"), false);
    assert!(it.lines().contains("'part A' isSupersededBy 'part B'"));
}
