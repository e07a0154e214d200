//! State blocks.

use std::mem::Discriminant;

use foldhash::HashMap;

use super::Context;
use crate::base::error::{Checked, ErrorKind, Result, call, ensure};
use crate::resource::Id;
use crate::sdk::d3d9::*;
use crate::state::Change;

sdk_enum! {
    /// Which states a new block captures.
    #[doc(alias = "D3DSTATEBLOCKTYPE")]
    pub enum StateBlockType {
        /// Everything but the target.
        All = D3DSBT_ALL,
        /// Stage and sampler states, and the render states of rasterizing and output.
        Pixel = D3DSBT_PIXELSTATE,
        /// Lights, the vertex format, coordinate states, and the render states of vertices.
        Vertex = D3DSBT_VERTEXSTATE,
    }
}

/// Saved values of some of a context's states.
#[doc(alias = "IDirect3DStateBlock9")]
#[derive(Clone, Debug)]
pub struct StateBlock {
    context: Id,
    /// A block that was not recorded keeps its streams' offsets when it captures.
    keeps_offsets: bool,
    changes: Vec<Change>,
}

/// A block being recorded: the last value of each state, in the order first set.
#[derive(Default)]
pub(super) struct Recording {
    changes: Vec<Change>,
    positions: HashMap<(Discriminant<Change>, u32, u8), usize>,
    pub light_changes: usize,
}

impl Recording {
    #[inline(never)]
    pub fn push(&mut self, change: Change) {
        let position = *self.positions.entry(change.place()).or_insert(self.changes.len());
        match self.changes.get_mut(position) {
            Some(earlier) => *earlier = change,
            None => {
                self.light_changes += usize::from(light_index(&change).is_some());
                self.changes.push(change);
            }
        }
    }

    /// The recorded value of what `like` assigns to.
    fn get(&self, like: &Change) -> Option<&Change> {
        self.positions.get(&like.place()).map(|&position| &self.changes[position])
    }
}

fn light_index(change: &Change) -> Option<u32> {
    match *change {
        Change::Light(index, _) | Change::LightEnable(index, _) => Some(index),
        _ => None,
    }
}

impl StateBlockType {
    fn covers(self, change: &Change) -> bool {
        let (vertex, pixel) = match *change {
            Change::Render { state, .. } => match u32::from(state) {
                D3DRS_SHADEMODE | D3DRS_FOGSTART..=D3DRS_FOGDENSITY => (true, true),
                D3DRS_CULLMODE
                | D3DRS_FOGENABLE
                | D3DRS_SPECULARENABLE
                | D3DRS_FOGCOLOR
                | D3DRS_FOGTABLEMODE
                | D3DRS_RANGEFOGENABLE
                | D3DRS_CLIPPING..=D3DRS_NORMALIZENORMALS
                | D3DRS_DIFFUSEMATERIALSOURCE..=D3DRS_INDEXEDVERTEXBLENDENABLE
                | D3DRS_TWEENFACTOR
                | D3DRS_POSITIONDEGREE
                | D3DRS_NORMALDEGREE
                | D3DRS_MINTESSELLATIONLEVEL..=D3DRS_ENABLEADAPTIVETESSELLATION => (true, false),
                // Slots past the SDK's hold what a dialect binds, which no partial block saves.
                number => (false, number <= D3DRS_BLENDOPALPHA),
            },
            Change::Stage { state, .. } => (
                matches!(u32::from(state), D3DTSS_TEXCOORDINDEX | D3DTSS_TEXTURETRANSFORMFLAGS),
                true,
            ),
            Change::Sampler { state, .. } => {
                (u32::from(state) == D3DSAMP_DMAPOFFSET, u32::from(state) != D3DSAMP_DMAPOFFSET)
            }
            Change::Light(..) | Change::LightEnable(..) | Change::Declaration(_) => (true, false),
            _ => (false, false),
        };
        match self {
            Self::All => true,
            Self::Pixel => pixel,
            Self::Vertex => vertex,
        }
    }
}

/// # State blocks
///
/// ```
/// # use fixfn::{Context, RenderState};
/// # let mut context = Context::new(8, 8)?;
/// context.begin_state_block()?;
/// context.set_render_state(RenderState::LIGHTING, false);
/// let unlit = context.end_state_block()?;
/// assert!(context.render_state(RenderState::LIGHTING));
///
/// context.apply_state_block(&unlit)?;
/// assert!(!context.render_state(RenderState::LIGHTING));
/// # Ok::<(), fixfn::Error>(())
/// ```
impl Context {
    /// Saves the present values of a group of states.
    #[doc(alias = "CreateStateBlock")]
    pub fn create_state_block(&self, kind: StateBlockType) -> StateBlock {
        let mut changes = self.state.to_changes();
        changes.retain(|change| kind.covers(change));
        StateBlock { context: self.id, keeps_offsets: true, changes }
    }

    /// Sends every setting from now on into a block, and not to the state.
    ///
    /// # Errors
    /// If a block is already being recorded.
    #[doc(alias = "BeginStateBlock")]
    pub fn begin_state_block(&mut self) -> Result<()> {
        call("BeginStateBlock", || self.check_not_recording())?;
        self.recording = Some(Recording::default());
        Ok(())
    }

    /// Ends the recording, and gives the block.
    ///
    /// # Errors
    /// If none is being recorded.
    #[doc(alias = "EndStateBlock")]
    pub fn end_state_block(&mut self) -> Result<StateBlock> {
        let recording = self
            .recording
            .take()
            .ok_or_else(|| ErrorKind::invalid("no state block is being recorded"));
        call("EndStateBlock", || {
            Ok(StateBlock { context: self.id, keeps_offsets: false, changes: recording?.changes })
        })
    }

    /// Gives each state in the block its present value. As in Direct3D, a block from
    /// [`Context::create_state_block`] keeps the offsets of its streams.
    ///
    /// # Errors
    /// If the block is another context's, or one is being recorded.
    #[doc(alias = "Capture")]
    pub fn capture_state_block(&self, block: &mut StateBlock) -> Result<()> {
        call("CaptureStateBlock", || self.check_block(block))?;
        for change in &mut block.changes {
            let mut current = self.state.current(change);
            if let (Change::Stream(_, Some(new)), Change::Stream(_, old)) = (&mut current, &*change)
                && block.keeps_offsets
            {
                new.offset = old.as_ref().map_or(0, |old| old.offset);
            }
            *change = current;
        }
        Ok(())
    }

    /// Sets each state in the block. One that holds no vertex format leaves the present one.
    ///
    /// # Errors
    /// As [`Context::capture_state_block`].
    #[doc(alias = "Apply")]
    pub fn apply_state_block(&mut self, block: &StateBlock) -> Result<()> {
        call("ApplyStateBlock", || {
            self.check_block(block)?;
            let new_lights = block
                .changes
                .iter()
                .filter_map(light_index)
                .filter(|index| self.light(*index).is_none());
            self.check_light_room(new_lights.collect::<std::collections::BTreeSet<_>>())
        })?;
        for change in &block.changes {
            self.apply(match change {
                Change::Texture(stage, Some(saved)) => {
                    Change::Texture(*stage, Some(saved.texture.snapshot()))
                }
                Change::Declaration(None) => continue,
                _ => change.clone(),
            });
        }
        Ok(())
    }

    /// What `like` assigns to, as the next setter would find it: recorded if it was, else present.
    pub(crate) fn latest(&self, like: &Change) -> Change {
        let recorded = self.recording.as_ref().and_then(|recording| recording.get(like));
        recorded.cloned().unwrap_or_else(|| self.state.current(like))
    }

    pub(crate) fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    fn check_not_recording(&self) -> Checked {
        ensure(self.recording.is_none(), "a state block is being recorded")
    }

    fn check_block(&self, block: &StateBlock) -> Checked {
        if block.context != self.id {
            return Err(ErrorKind::ForeignHandle { what: "state block" });
        }
        self.check_not_recording()
    }
}
