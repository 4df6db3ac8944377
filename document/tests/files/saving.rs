//! A save changes what the edit changed, and nothing else.

use std::sync::Arc;

use otus_document::model::{Axiom, for_each_iri};
use otus_document::source::{Draft, Source, Syntax};

use crate::{
    NAMESPACE, RDF_ROOT, SAMPLES, TURTLE_PREFIXES, assert_same_meaning, axioms, fresh, read,
    renamed, turtle,
};

pub(crate) fn saved(source: &Source, axioms: &[Arc<Axiom>]) -> String {
    let draft = Draft::new(source, source.syntax(), axioms).unwrap();
    assert_eq!(draft.losses(), []);
    String::from_utf8(draft.bytes().to_vec()).unwrap()
}

/// Checks an edit against a diff: lines that start with `-` go, and those with `+` come.
#[track_caller]
pub(crate) fn check([header, footer]: [&str; 2], removed: &str, added: &str, diff: &str) {
    let side = |other| {
        let lines = diff.lines().skip(1).filter(|line| !line.starts_with(other));
        lines
            .map(|line| format!("\n{}", line.get(1..).unwrap_or_default()))
            .collect::<String>()
    };
    for line_end in ["\n", "\r\n"] {
        let [before, after] = ['+', '-']
            .map(|other| format!("{header}{}\n{footer}", side(other)).replace('\n', line_end));
        let (source, removed) = (read(before), axioms(removed));
        let kept = source
            .axioms()
            .iter()
            .filter(|axiom| !removed.contains(axiom))
            .cloned();
        assert_eq!(
            saved(&source, &kept.chain(axioms(added)).collect::<Vec<_>>()),
            after
        );
    }
}

pub(crate) const TURTLE: [&str; 2] = [TURTLE_PREFIXES, ""];
const RDF_XML: [&str; 2] = [RDF_ROOT, "</rdf:RDF>"];
const FUNCTIONAL: [&str; 2] = ["Prefix(:=<http://example.org/#>)\nOntology(", ")"];

#[test]
fn a_new_turtle_statement_is_set_in_as_the_others_are() {
    check(
        TURTLE,
        "",
        "Declaration(Class(:B)) SubClassOf(:B :A)",
        "
 :A
 \ta owl:Class .
+
+:B
+\ta owl:Class ;
+\trdfs:subClassOf :A .",
    );
}

#[test]
fn functional_axioms_go_beside_their_subjects() {
    check(
        FUNCTIONAL,
        "SubClassOf(:A :X) SubClassOf(:B :X)",
        "SubClassOf(:B :Y) DisjointClasses(:C :Y) Import(<urn:other>)",
        "
+  Import(<urn:other>)
   # About A.
-  SubClassOf( :A :X )
-  SubClassOf(:B :X) # why
+  SubClassOf(:B :Y) # why
   SubClassOf(:C :X) # because
+  DisjointClasses(:C :Y)
   SubClassOf(:D :X)",
    );
}

#[test]
fn a_declaration_stays_with_its_axioms_where_the_others_do() {
    check(
        FUNCTIONAL,
        "",
        "SubClassOf(:C :A) SubClassOf(:B :A) SubClassOf(:E :A) DisjointClasses(:A :D)
         Declaration(Class(:C)) Declaration(Class(:B))",
        "
 Declaration(Class(:A))
 SubClassOf(:A :D)
+DisjointClasses(:A :D)
+Declaration(Class(:B))
+SubClassOf(:B :A)
+Declaration(Class(:C))
+SubClassOf(:C :A)
 Declaration(Class(:D))
 SubClassOf(:D :E)
 Declaration(Class(:E))
+SubClassOf(:E :A)",
    );
}

#[test]
fn turtle_keeps_its_punctuation_right() {
    check(
        TURTLE,
        "SubClassOf(:A :C) AnnotationAssertion(rdfs:label :A \"a\")",
        "",
        "
 :A a owl:Class ;  # first
-   rdfs:subClassOf :B , :C ;
-   rdfs:label 'a' .
+   rdfs:subClassOf :B .",
    );
    check(
        TURTLE,
        "SubClassOf(:A :B)",
        "SubClassOf(:A :D) DisjointClasses(:A :E)",
        "
-:A a owl:Class; rdfs:subClassOf :B. # note
+:A a owl:Class; rdfs:subClassOf :D; # note
+   owl:disjointWith :E.",
    );
}

#[test]
fn a_shared_blank_node_stays_while_an_axiom_needs_it() {
    let (first, second) = (
        "SubClassOf(:A ObjectComplementOf(:C))",
        "SubClassOf(:B ObjectComplementOf(:C))",
    );
    check(
        TURTLE,
        first,
        "",
        "
 :C a owl:Class .
-:A rdfs:subClassOf _:x .
 :B rdfs:subClassOf _:x .
 _:x owl:complementOf :C .",
    );
    check(
        TURTLE,
        second,
        "",
        "
 :C a owl:Class .
-:B rdfs:subClassOf _:x .
-_:x owl:complementOf :C .",
    );
}

#[test]
fn annotating_an_axiom_leaves_its_triple_alone() {
    check(
        RDF_XML,
        "SubClassOf(:A :B)",
        "SubClassOf(Annotation(rdfs:comment \"why\") :A :B)",
        r##"
   <owl:Class rdf:ID="A"><rdfs:subClassOf rdf:resource="#B"/></owl:Class>
+  <owl:Axiom>
+    <owl:annotatedSource rdf:resource="http://example.org/#A"/>
+    <owl:annotatedProperty rdf:resource="http://www.w3.org/2000/01/rdf-schema#subClassOf"/>
+    <owl:annotatedTarget rdf:resource="http://example.org/#B"/>
+    <rdfs:comment>why</rdfs:comment>
+  </owl:Axiom>
   <owl:Class rdf:ID="B"/>"##,
    );
}

#[test]
fn removing_an_annotation_leaves_the_expression_as_it_was_written() {
    let axiom = "SubClassOf(:A ObjectUnionOf(:B :C))";
    check(
        TURTLE,
        &axiom.replacen('(', "(Annotation(rdfs:comment \"why\") ", 1),
        axiom,
        "
 :A rdfs:subClassOf [ owl:unionOf (:C :B) ] .
-[] a owl:Axiom ; owl:annotatedSource :A ; owl:annotatedProperty rdfs:subClassOf ;
-   owl:annotatedTarget [ owl:unionOf (:C :B) ] ; rdfs:comment 'why' .",
    );
}

#[test]
fn rdf_xml_opens_an_empty_element_and_saves_what_was_nested_in_a_removed_one() {
    check(
        RDF_XML,
        "SubClassOf(:B :C) DisjointClasses(:A :B)",
        "SubClassOf(:A :B)",
        r#"
-  <owl:Class rdf:ID="A" />
+  <owl:Class rdf:ID="A">
+    <rdfs:subClassOf rdf:resource="http://example.org/#B"/>
+  </owl:Class>
   <owl:Class rdf:ID="B">
     <!-- stays -->
-    <rdfs:subClassOf><owl:Class rdf:ID="C"/></rdfs:subClassOf>
-    <owl:disjointWith><owl:Class rdf:ID="A"/></owl:disjointWith>
   </owl:Class>
+
+  <owl:Class rdf:about="http://example.org/#C"/>"#,
    );
}

#[test]
fn a_property_that_is_still_used_keeps_its_declaration() {
    check(
        TURTLE,
        "Declaration(ObjectProperty(:p))",
        "",
        "
 :p a owl:ObjectProperty .
 :i :p :j .",
    );
}

#[test]
fn a_rename_changes_the_name_and_nothing_else() {
    for (name, text) in SAMPLES {
        let source = Source::from_bytes(text, name).unwrap();
        for old in ["C0", "C1", "p0", "d0"] {
            let current = renamed(source.axioms(), old, &format!("{NAMESPACE}Renamed"));
            assert_eq!(
                saved(&source, &current).replace("late:", ":"),
                text.replace(old, "Renamed").replace("late:", ":")
            );
        }
    }
}

#[test]
fn headings_follow_their_entities() {
    let all = axioms("<http://example.org/o> SubClassOf(:Apple :Fruit) SubClassOf(:Pear :Fruit)");
    for syntax in [Syntax::RdfXml, Syntax::Turtle, Syntax::Functional] {
        let source = read(fresh(syntax, &all).bytes());
        assert_eq!(
            saved(
                &source,
                &renamed(source.axioms(), "Apple", &format!("{NAMESPACE}Apricot"))
            ),
            source.text().replace("Apple", "Apricot")
        );
        let mut without = source.axioms().to_vec();
        without.retain(|axiom| {
            let mut is_free = true;
            for_each_iri(axiom, |_, iri| is_free &= !iri.ends_with("Pear"));
            is_free
        });
        assert_eq!(
            saved(&source, &without),
            read(fresh(syntax, &without).bytes()).text(),
            "{syntax}"
        );
    }
}

#[test]
fn a_prefix_can_be_replaced_in_place() {
    let all =
        axioms("<http://example.org/o> SubClassOf(:A :B) AnnotationAssertion(:note :A \"a\")");
    for (syntax, comment) in [
        (Syntax::Functional, "# kept"),
        (Syntax::Turtle, "# kept"),
        (Syntax::OwlXml, "<!-- kept -->"),
        (Syntax::RdfXml, "<!-- kept -->"),
    ] {
        let source = read([fresh(syntax, &all).bytes(), comment.as_bytes()].concat());
        let mut prefixes = source.prefixes().clone();
        prefixes.remove("");
        prefixes.insert("orchard", NAMESPACE);
        let draft = Draft::with_prefixes(&source, syntax, &prefixes, source.axioms()).unwrap();
        let found = read(draft.bytes());
        assert_eq!((found.prefixes(), draft.losses()), (&prefixes, &[][..]));
        assert!(
            found.text().contains("orchard:note") && found.text().ends_with(comment),
            "{}",
            found.text()
        );
        assert_same_meaning(found.axioms(), &all, found.text());
    }
}

#[test]
fn unread_triples_go_along_into_other_rdf_syntaxes_and_are_named_otherwise() {
    let source = turtle(":Shape :values ('red' [ rdf:value :green ]) .");
    for syntax in [Syntax::RdfXml, Syntax::NTriples, Syntax::JsonLd] {
        let draft = Draft::new(&source, syntax, source.axioms()).unwrap();
        assert_eq!(
            (read(draft.bytes()).unread().len(), draft.losses()),
            (5, &[][..])
        );
    }
    assert_eq!(
        Draft::new(&source, Syntax::Functional, source.axioms())
            .unwrap()
            .losses()
            .len(),
        5
    );
}

#[test]
fn rdf_holds_some_axioms_as_equivalent_ones() {
    let draft = fresh(
        Syntax::Turtle,
        &axioms("EquivalentClasses(:A :B :C) ObjectPropertyAssertion(ObjectInverseOf(:p) :i :j)"),
    );
    let expected = axioms(
        "EquivalentClasses(:A :B) EquivalentClasses(:B :C) ObjectPropertyAssertion(:p :j :i)",
    );
    assert_eq!(draft.losses(), []);
    assert_same_meaning(read(draft.bytes()).axioms(), &expected, "");
}

#[test]
fn what_a_syntax_cannot_hold_is_named() {
    for (syntax, axiom, reason) in [
        (
            Syntax::RdfXml,
            "AnnotationAssertion(<http://example.org/123> :A \"a\")",
            "XML name",
        ),
        (
            Syntax::RdfXml,
            "AnnotationAssertion(rdfs:label :A \"bell \u{7}\")",
            "control character",
        ),
        (
            Syntax::OwlXml,
            "AnnotationAssertion(rdfs:label :A \"bell \u{7}\")",
            "control character",
        ),
        (
            Syntax::Turtle,
            "AnnotationAssertion(:p :i :j) Declaration(ObjectProperty(:p))",
            "read back",
        ),
    ] {
        let draft = fresh(syntax, &axioms(axiom));
        assert_eq!(draft.losses()[0].axiom.as_ref(), axioms(axiom).first());
        assert!(
            draft.losses()[0].reason.contains(reason),
            "{}",
            draft.losses()[0]
        );
    }
}

#[test]
fn a_new_class_does_not_take_the_place_of_an_unrelated_one() {
    check(
        TURTLE,
        "Declaration(Class(:A)) SubClassOf(:A :M)",
        "Declaration(Class(:Z)) SubClassOf(:Z :N)",
        "
-:A a owl:Class ;
-    rdfs:subClassOf :M .
-
 :M a owl:Class .

 :N a owl:Class .
+
+:Z a owl:Class ;
+    rdfs:subClassOf :N .",
    );
}

#[test]
fn where_names_are_relative_to_the_file_new_text_is_too() {
    let added = |source: &Source| {
        let mut axioms = source.axioms().to_vec();
        let mut classes = Vec::new();
        for axiom in &axioms {
            for_each_iri(axiom, |_, iri| classes.push(format!("<{iri}>")));
        }
        axioms.extend(crate::axioms(&format!(
            "DisjointClasses({})",
            classes.join(" ")
        )));
        saved(source, &axioms)
    };
    for text in [
        format!("{TURTLE_PREFIXES}<#A> a owl:Class .\n<#B> a owl:Class .\n"),
        format!(
            "{}<owl:Class rdf:ID='A'/><owl:Class rdf:ID='B'/></rdf:RDF>",
            RDF_ROOT.replace("xml:base", "xmlns:unused")
        ),
    ] {
        let text = added(&read(text));
        assert!(
            text.contains("disjointWith") && !text.contains("file:"),
            "{text}"
        );
    }
}
