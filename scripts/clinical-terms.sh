#!/usr/bin/env bash
# Prints a made-up ontology of the shape of SNOMED CT, in functional syntax: several hierarchies with
# multiple parents, attributes in role groups, a chain, and a third of the classes defined.
# Usage: scripts/clinical-terms.sh [CLASSES] > clinical.ofn
set -euo pipefail

awk -v total="${1:-350000}" '
# A generator of our own, so that every awk prints the same file.
function below(limit) { seed = seed * 48271 % 2147483647; return seed % limit }
function term(kind, number) { return ":" kind number }
function parent(number) { return int((number - 1) / 4) }
function some(property, filler) { return "ObjectSomeValuesFrom(:" property " " filler ")" }
function both(one, other) { return "ObjectIntersectionOf(" one " " other ")" }

function declare(kind, number) {
  print "Declaration(Class(" term(kind, number) "))"
  print "AnnotationAssertion(rdfs:label " term(kind, number) " \"" tolower(kind) " " number "\"@en)"
}

# A child of the value, if it has any, so that a term is more specific than its parent.
function narrower(value, count,  child) {
  child = 4 * value + 1 + below(4)
  return child < count ? child : value
}

function values(kind, count,  n) {
  for (n = 0; n < count; n++) {
    declare(kind, n)
    if (n == 0) continue
    print "SubClassOf(" term(kind, n) " " term(kind, parent(n)) ")"
    if (n > 20 && below(5) == 0) print "SubClassOf(" term(kind, n) " " term(kind, parent(n) - 1) ")"
    if (kind == "Site" && n > 20 && below(3) == 0)
      print "SubClassOf(" term(kind, n) " " some("partOf", term(kind, below(parent(n)))) ")"
  }
}

function described(kind, count, property, value, value_count,  n, site, other, body) {
  for (n = 0; n < count; n++) {
    declare(kind, n)
    site[n] = other[n] = 0
    if (n == 0) continue
    site[n] = narrower(site[parent(n)], sites)
    other[n] = below(3) ? narrower(other[parent(n)], value_count) : other[parent(n)]
    body = term(kind, parent(n)) " " \
      some("roleGroup", both(some("site", term("Site", site[n])), some(property, term(value, other[n]))))
    if (below(4) == 0) body = body " " some("roleGroup", some("agent", term("Agent", below(agents))))
    print (below(9) < 5 ? "EquivalentClasses(" : "SubClassOf(") term(kind, n) " ObjectIntersectionOf(" body "))"
  }
}

BEGIN {
  seed = 1
  sites = int(total * 0.12); forms = int(total * 0.02); methods = int(total * 0.02); agents = int(total * 0.24)
  print "Prefix(:=<http://example.org/clinical#>)"
  print "Prefix(rdfs:=<http://www.w3.org/2000/01/rdf-schema#>)"
  print "Ontology(<http://example.org/clinical>"
  split("roleGroup site form method agent partOf", properties, " ")
  for (n = 1; n <= 6; n++) print "Declaration(ObjectProperty(:" properties[n] "))"
  print "TransitiveObjectProperty(:partOf)"
  print "SubObjectPropertyOf(ObjectPropertyChain(:site :partOf) :site)"
  values("Site", sites); values("Form", forms); values("Method", methods); values("Agent", agents)
  described("Finding", int(total * 0.4), "form", "Form", forms)
  described("Procedure", int(total * 0.2), "method", "Method", methods)
  print ")"
}'
