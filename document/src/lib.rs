//! OWL 2 ontologies as files.
