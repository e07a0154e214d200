//! State blocks: the library's block of plain states, and the bindings beside it.

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use super::Device;
use super::bindings::{Binding, Stream};
use crate::com::{Identity, Object};
use crate::refusal::{OrInvalid, Result, ensure};
use crate::sdk::*;

pub struct StateBlock {
    states: RefCell<fixfn::StateBlock>,
    bindings: RefCell<Vec<Binding>>,
    was_recorded: bool,
    identity: Identity,
}

impl Object for StateBlock {
    fn identity(&self) -> &Identity {
        &self.identity
    }
}

impl StateBlock {
    fn new(states: fixfn::StateBlock, bindings: Vec<Binding>, was_recorded: bool) -> Rc<Self> {
        let (states, bindings) = (states.into(), bindings.into());
        Rc::new(Self { states, bindings, was_recorded, identity: Identity::default() })
    }
}

#[derive(Default)]
pub(super) struct Blocks {
    pub recording: Option<Vec<Binding>>,
    /// Direct3D 8 names its blocks by numbers.
    tokens: HashMap<u32, Rc<StateBlock>>,
    last_token: u32,
}

impl Device {
    pub fn create_state_block(&mut self, kind: u32) -> Result<Rc<StateBlock>> {
        self.check_not_recording()?;
        let states = self.engine.raw.create_state_block(kind)?;
        let bindings = self.bindings.all().filter(|binding| match kind {
            D3DSBT_VERTEXSTATE => {
                matches!(binding, Binding::Declaration(_) | Binding::Frequency(..))
            }
            _ => kind == D3DSBT_ALL,
        });
        Ok(StateBlock::new(states, bindings.collect(), false))
    }

    pub fn begin_state_block(&mut self) -> Result {
        self.engine.raw.begin_state_block()?;
        self.blocks.recording = Some(Vec::new());
        Ok(())
    }

    pub fn end_state_block(&mut self) -> Result<Rc<StateBlock>> {
        let states = self.engine.raw.end_state_block()?;
        let bindings = self.blocks.recording.take().unwrap_or_default();
        // A draw from user memory unbinds these, and could not tell the library while it recorded.
        self.bind(self.bindings.current(&Binding::Stream(0, Stream::default())))?;
        self.bind(self.bindings.current(&Binding::Indices(None, 0)))?;
        Ok(StateBlock::new(states, bindings, true))
    }

    pub fn capture(&mut self, block: &StateBlock) -> Result {
        self.engine.raw.capture_state_block(&mut block.states.borrow_mut())?;
        for saved in block.bindings.borrow_mut().iter_mut() {
            *saved = match (self.bindings.current(saved), &*saved) {
                (Binding::Stream(slot, now), Binding::Stream(_, before)) if !block.was_recorded => {
                    Binding::Stream(slot, Stream { offset: before.offset, ..now })
                }
                (now, _) => now,
            };
        }
        Ok(())
    }

    pub fn apply(&mut self, block: &StateBlock) -> Result {
        self.engine.raw.apply_state_block(&block.states.borrow())?;
        for binding in block.bindings.borrow().iter() {
            if !matches!(binding, Binding::Declaration(None)) || self.version() == Version::D3d8 {
                self.bind(binding.clone())?;
            }
        }
        Ok(())
    }

    fn check_not_recording(&self) -> Result {
        ensure(self.blocks.recording.is_none(), "a state block is being recorded")
    }

    pub fn name_block(&mut self, block: Rc<StateBlock>) -> u32 {
        let Blocks { tokens, last_token, .. } = &mut self.blocks;
        loop {
            // Programs take 0 and all ones for no block.
            *last_token = *last_token % (u32::MAX - 1) + 1;
            if !tokens.contains_key(last_token) {
                tokens.insert(*last_token, block);
                return *last_token;
            }
        }
    }

    pub fn named_block(&self, token: u32) -> Result<Rc<StateBlock>> {
        self.blocks.tokens.get(&token).cloned().or_invalid("no state block has that token")
    }

    pub fn delete_block(&mut self, token: u32) -> Result {
        self.blocks.tokens.remove(&token).map(drop).or_invalid("no state block has that token")
    }
}
