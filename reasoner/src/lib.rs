//! An OWL 2 DL reasoner.
