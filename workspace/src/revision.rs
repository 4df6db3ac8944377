//! Tells whether something has changed since it was last looked at.

/// One state of something that changes. Only what it belongs to can advance it.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct Revision(u64);

impl Revision {
    pub(crate) fn advance(&mut self) {
        self.0 += 1;
    }
}

/// The revisions of all that a value was derived from.
#[derive(Clone, Copy, Debug, Default, Eq, PartialEq)]
pub struct Basis {
    pub(crate) axioms: Revision,
    pub(crate) results: Revision,
    pub(crate) inspection: Revision,
}
