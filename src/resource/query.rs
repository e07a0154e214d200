//! Occlusion queries.

use std::sync::{Arc, Mutex};

use super::lock;
use crate::base::error::{Checked, ErrorKind, check_limit};
use crate::base::limits::MAX_OPEN_QUERIES;

/// Counts the samples that pass every test, from [`Context::begin_query`](crate::Context::begin_query)
/// to [`Context::end_query`](crate::Context::end_query). Clones are the same query.
#[doc(alias = "IDirect3DQuery9", alias = "D3DQUERYTYPE_OCCLUSION")]
#[derive(Clone, Debug)]
pub struct Query(Arc<Mutex<Progress>>);

#[derive(Debug, Default)]
struct Progress {
    counted: u64,
    awaited: Vec<Tally>,
    has_ended: bool,
}

impl Progress {
    fn collect(&mut self) {
        self.awaited
            .retain(|tally| lock(&tally.0).inspect(|count| self.counted += count).is_none());
    }
}

impl Query {
    /// The count, once the query has ended and every frame that it spans has been drawn. It never
    /// waits: a GPU's count arrives when the device is next polled or submitted to.
    ///
    /// The CPU reference and software Vulkan give the true count. Elsewhere wgpu promises only that
    /// it is 0 exactly when nothing passed.
    #[doc(alias = "GetData")]
    pub fn samples(&self) -> Option<u64> {
        let mut progress = lock(&self.0);
        progress.collect();
        (progress.has_ended && progress.awaited.is_empty()).then_some(progress.counted)
    }
}

/// The count of a stretch of one frame in which no query begins or ends. A back end fills it in.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally(Arc<Mutex<Option<u64>>>);

impl Tally {
    /// Fills in all of a frame's tallies, from counts that come in their order.
    pub fn report<'a>(all: &[Self], counts: impl Iterator<Item = (&'a Self, u64)>) {
        let mut counts = counts.peekable();
        for tally in all {
            let own = std::iter::from_fn(|| counts.next_if(|(counted, _)| *counted == tally));
            *lock(&tally.0) = Some(own.map(|(_, count)| count).sum());
        }
    }
}

impl PartialEq for Tally {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

/// The queries of one context that have begun and not ended.
#[derive(Default)]
pub(crate) struct OpenQueries(Vec<Query>);

impl OpenQueries {
    pub fn begin(&mut self) -> Checked<Query> {
        self.forget_dropped();
        check_limit("the number of open queries", self.0.len() as u64 + 1, MAX_OPEN_QUERIES)?;
        Ok(self.0.push_mut(Query(Arc::default())).clone())
    }

    pub fn end(&mut self, query: &Query) -> Checked {
        let position = self.0.iter().position(|open| Arc::ptr_eq(&open.0, &query.0));
        let ended = || ErrorKind::invalid("the query has ended, or belongs to another context");
        lock(&self.0.swap_remove(position.ok_or_else(ended)?).0).has_ended = true;
        Ok(())
    }

    /// A tally that every open query waits for, if there is one.
    pub fn next_tally(&mut self) -> Option<Tally> {
        self.forget_dropped();
        let tally = (!self.0.is_empty()).then(Tally::default)?;
        for query in &self.0 {
            let mut progress = lock(&query.0);
            if progress.awaited.len() == progress.awaited.capacity() {
                progress.collect();
            }
            progress.awaited.push(tally.clone());
        }
        Some(tally)
    }

    fn forget_dropped(&mut self) {
        self.0.retain(|query| Arc::strong_count(&query.0) > 1);
    }
}
