//! Puts the engine's questions to the forest, and outdates the answers that the forest takes back.

use super::Engine;
use crate::forest::Finding;
use crate::ids::AtomId;
use crate::program::Changes;
use crate::saturation::Invalidated;
use crate::{Control, Stop};

impl Engine {
    /// Whether the forest was called for, so that the plain search would lose itself.
    pub(crate) fn has_large_models(&self) -> bool {
        self.forest.get().is_some()
    }

    /// Whether there is a forest that has yet to catch up with an edit.
    pub(super) fn is_forest_behind(&self) -> bool {
        self.forest.get().is_some_and(|it| it.lock().is_behind())
    }

    /// Which trees an addition changes is known only once they have grown again.
    pub(super) fn tend_forest(&mut self, control: &Control) -> Result<(), Stop> {
        let Some((forest, ground)) = self.setting(control).forest() else {
            return Ok(());
        };
        let mut outdated = Invalidated::default();
        forest.lock().catch_up(ground)?;
        forest.lock().retract(ground.saturation, &mut outdated);
        if !outdated.contexts.is_empty() {
            self.forget(Changes::default(), outdated);
        }
        Ok(())
    }

    /// If there is a forest and it can tell: the `wanted` consequences of `atom`, if that can hold.
    pub(super) fn ask_forest(
        &self,
        atom: AtomId,
        wanted: impl Fn(AtomId) -> bool,
        control: &Control,
    ) -> Result<Option<Option<Vec<AtomId>>>, Stop> {
        let Some((forest, ground)) = self.setting(control).forest() else {
            return Ok(None);
        };
        Ok(match forest.lock().consequences(ground, atom, wanted)? {
            Finding::Impossible => Some(None),
            Finding::Possible(found) => Some(Some(found)),
            Finding::Unknown => None,
        })
    }
}
