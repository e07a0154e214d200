//! Event and occlusion queries.

use std::cell::RefCell;
use std::rc::Rc;

use super::Engine;
use crate::com::{Identity, Object};
use crate::refusal::{Result, ensure_or};
use crate::sdk::*;

/// A program that has asked this often is waiting anyway, and then waits without spinning.
const MOST_POLLS: u32 = 64;

pub struct Query {
    pub kind: u32,
    state: RefCell<State>,
    identity: Identity,
}

enum State {
    Unused,
    Counting,
    /// In this part of a frame; an occlusion query that was never begun has no count.
    Ended {
        part: u64,
        count: Option<fixfn::Query>,
        polls: u32,
    },
}

impl Object for Query {
    fn identity(&self) -> &Identity {
        &self.identity
    }
}

impl Query {
    pub fn new(kind: u32) -> Result<Rc<Self>> {
        let exists = matches!(kind, D3DQUERYTYPE_EVENT | D3DQUERYTYPE_OCCLUSION);
        ensure_or(D3DERR_NOTAVAILABLE, exists, "only event and occlusion queries exist")?;
        Ok(Rc::new(Self { kind, state: State::Unused.into(), identity: Identity::default() }))
    }
}

impl Engine {
    /// `Issue`. A second beginning starts afresh, and an end needs no beginning.
    pub fn issue(&mut self, query: &Rc<Query>, flags: u32) -> Result {
        let begins = flags & D3DISSUE_BEGIN != 0 && query.kind == D3DQUERYTYPE_OCCLUSION;
        if begins {
            self.stop_counting(query)?;
            let count = self.step(0, |raw| raw.begin_query())?;
            self.counting.push((Rc::downgrade(query), count));
            query.state.replace(State::Counting);
        }
        if flags & D3DISSUE_END != 0 {
            let count = self.stop_counting(query)?;
            self.step(0, |_| Ok(()))?;
            query.state.replace(State::Ended { part: self.backend.next_part(), count, polls: 0 });
        }
        Ok(())
    }

    fn stop_counting(&mut self, query: &Rc<Query>) -> Result<Option<fixfn::Query>> {
        let position =
            self.counting.iter().position(|(owner, _)| owner.as_ptr() == Rc::as_ptr(query));
        let Some(position) = position else { return Ok(None) };
        let (_, count) = self.counting.swap_remove(position);
        self.raw.end_query(&count)?;
        Ok(Some(count))
    }

    /// `GetData`: the answer's bytes, once there is one. It flushes whether or not it is told to,
    /// because programs wait without the flag.
    pub fn answer(&mut self, query: &Query) -> Result<Option<Vec<u8>>> {
        let mut state = query.state.borrow_mut();
        let (part, count, polls) = match &mut *state {
            State::Unused if query.kind == D3DQUERYTYPE_OCCLUSION => {
                return Ok(Some(vec![0xdd; 4]));
            }
            State::Unused => return Ok(Some(TRUE.to_le_bytes().into())),
            State::Counting => return Ok(None),
            State::Ended { part, count, polls } => (*part, count, polls),
        };
        if part == self.backend.next_part() {
            self.flush()?;
        }
        ensure_or(D3DERR_DEVICELOST, self.backend.check().is_ok(), "the device was lost")?;
        *polls = polls.saturating_add(1);
        let waits = *polls > MOST_POLLS;
        Ok(match count {
            Some(count) => (self.backend.samples(count, waits)?)
                .map(|samples| samples.min(u32::MAX.into()).to_le_bytes().into()),
            None if query.kind == D3DQUERYTYPE_OCCLUSION => Some(vec![0; 8]),
            None => self.backend.has_finished(part, waits).then(|| TRUE.to_le_bytes().into()),
        })
    }
}
