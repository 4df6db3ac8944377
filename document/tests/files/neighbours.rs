//! In a file that the OWL API did not write, new text looks like the text around it.

use crate::saving::{TURTLE, check};

#[test]
fn turtle_keeps_its_stacked_lists_its_typed_strings_and_its_last_dot() {
    check(
        [
            &format!(
                "{}@prefix xsd: <http://www.w3.org/2001/XMLSchema#> .",
                TURTLE[0]
            ),
            "",
        ],
        "SubClassOf(:C :B)",
        "Declaration(Class(:B)) SubClassOf(:B :A) SubClassOf(:B ObjectComplementOf(:C))
         AnnotationAssertion(rdfs:label :B \"b\") AnnotationAssertion(rdfs:comment :B \"why\")
         AnnotationAssertion(rdfs:label :A \"again\") SubClassOf(:A :C)",
        "
 
 :A
 \ta owl:Class ;
+\trdfs:subClassOf :C ;
-\trdfs:label \"a\"^^xsd:string ;
+\trdfs:label
+\t\t\"a\"^^xsd:string ,
+\t\t\"again\"^^xsd:string
+\t\t;
 \t.
+
+:B
+\ta owl:Class ;
+\trdfs:subClassOf
+\t\t:A ,
+\t\t[
+\t\t\ta owl:Class ;
+\t\t\towl:complementOf :C ;
+\t\t]
+\t\t;
+\trdfs:label \"b\"^^xsd:string ;
+\trdfs:comment \"why\"^^xsd:string ;
+\t.
 
 :C
 \ta owl:Class ;
-\trdfs:subClassOf
-\t\t:B ,
-\t\t[
-\t\t\ta owl:Class ;
-\t\t\towl:complementOf :A ;
-\t\t]
-\t\t;
+\trdfs:subClassOf [
+\t\ta owl:Class ;
+\t\towl:complementOf :A ;
+\t] ;
 \trdfs:label \"c\"^^xsd:string ;
 \trdfs:comment \"so\"^^xsd:string ;
 \t.",
    );
}

#[test]
fn a_comment_within_a_list_of_objects_stays() {
    check(
        TURTLE,
        "",
        "SubClassOf(:A :D)",
        "
 :A a owl:Class ;
     rdfs:subClassOf :B , # the first
-        :C .
+        :C ;
+    rdfs:subClassOf :D .",
    );
}

#[test]
fn xml_keeps_its_entities_its_indentation_and_its_language_tags() {
    let header = format!(
        "<!DOCTYPE rdf:RDF [<!ENTITY ex \"{}\">]>\n{}",
        crate::NAMESPACE,
        crate::RDF_ROOT
    );
    check(
        [&header, "</rdf:RDF>"],
        "",
        "Declaration(Class(:B)) SubClassOf(:B :A) AnnotationAssertion(rdfs:label :B \"b\"@en-us)",
        "
 \t
 \t<owl:Class rdf:about=\"&ex;A\">
 \t\t<rdfs:label xml:lang=\"en-US\">a</rdfs:label>
 \t</owl:Class>
+\t
+\t<owl:Class rdf:about=\"&ex;B\">
+\t\t<rdfs:subClassOf rdf:resource=\"&ex;A\"/>
+\t\t<rdfs:label xml:lang=\"en-US\">b</rdfs:label>
+\t</owl:Class>",
    );
}
