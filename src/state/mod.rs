//! The Direct3D state, exactly as it was set.
//!
//! May import `resource`.

mod change;
mod spelling;
mod tables;
mod targets;

use std::collections::BTreeMap;

use glam::{Mat4, Vec4};

pub use change::*;
pub(crate) use spelling::Spelling;
pub use tables::*;
pub(crate) use targets::*;

use crate::base::limits::{ACTIVE_LIGHTS, CLIP_PLANES, STAGES, STREAMS, WORLD_MATRICES};
use crate::resource::{IndexBuffer, Palette, Tally, TextureSnapshot, TextureSurface};
use crate::types::{sealed::Raw, *};

/// Slots are indexed by Direct3D 9's numbers. The other dialects keep what only they have in
/// slots that it leaves free, so state blocks and resets cover those too.
const RENDER_SLOTS: usize = 256;
const STAGE_SLOTS: usize = 33;
const SAMPLER_SLOTS: usize = 14;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct State {
    pub main_target: TargetInfo,
    pub quirks: Quirks,
    pub target: Option<TextureSurface>,
    pub depth: DepthBinding,
    /// Where the samples that pass are counted, while a query is open.
    pub tally: Option<Tally>,
    pub render: [u32; RENDER_SLOTS],
    pub stages: [[u32; STAGE_SLOTS]; STAGES],
    pub samplers: [[u32; SAMPLER_SLOTS]; STAGES],
    pub textures: [Option<TextureSnapshot>; STAGES],
    pub palette: Option<Palette>,
    /// As far as the highest one that was set.
    pub worlds: Vec<Mat4>,
    pub view: Mat4,
    pub projection: Mat4,
    pub texture_matrices: [Mat4; STAGES],
    pub material: Material,
    pub lights: BTreeMap<u32, Light>,
    /// In the order in which they were enabled.
    pub enabled_lights: Vec<u32>,
    pub clip_planes: [Vec4; CLIP_PLANES],
    pub viewport: Viewport,
    pub scissor: Rect,
    pub declaration: Option<VertexDeclaration>,
    pub streams: [Option<StreamSource>; STREAMS],
    pub indices: Option<IndexBuffer>,
}

fn defaults<const N: usize>(table: &[StateInfo]) -> [u32; N] {
    let mut slots = [0; N];
    for state in table {
        slots[state.number as usize] = state.default;
    }
    slots
}

#[inline]
fn assign<T: PartialEq + Clone>(place: &mut T, value: &T) -> bool {
    let differs = place != value;
    if differs {
        place.clone_from(value);
    }
    differs
}

impl State {
    /// Direct3D 9's defaults.
    pub fn new(main_target: TargetInfo, quirks: Quirks) -> Self {
        let mut render = defaults(&RENDER_STATES);
        render[RenderState::Z_ENABLE.number() as usize] = main_target.has_depth.into();
        let mut stages = [defaults(&STAGE_STATES); STAGES];
        stages[0][StageState::COLOR_OP.number() as usize] = TextureOp::Modulate.number();
        stages[0][StageState::ALPHA_OP.number() as usize] = TextureOp::SelectArg1.number();
        for (index, stage) in (0..).zip(&mut stages) {
            stage[StageState::TEX_COORD_INDEX.number() as usize] =
                TexCoordIndex::from_set(index).to_raw();
        }
        Self {
            main_target,
            quirks,
            target: None,
            depth: DepthBinding::Private,
            tally: None,
            render,
            stages,
            samplers: [defaults(&SAMPLER_STATES); STAGES],
            textures: Default::default(),
            palette: None,
            worlds: vec![Mat4::IDENTITY],
            view: Mat4::IDENTITY,
            projection: Mat4::IDENTITY,
            texture_matrices: [Mat4::IDENTITY; STAGES],
            material: Material::default(),
            lights: BTreeMap::new(),
            enabled_lights: Vec::new(),
            clip_planes: Default::default(),
            viewport: Viewport::new(0, 0, main_target.width, main_target.height),
            scissor: main_target.rect(),
            declaration: None,
            streams: Default::default(),
            indices: None,
        }
    }

    #[inline]
    pub fn get<T: StateValue>(&self, state: RenderState<T>) -> T {
        T::from_raw(self.render[usize::from(state.slot())])
    }

    #[inline]
    pub fn stage<T: StateValue>(&self, stage: usize, state: StageState<T>) -> T {
        T::from_raw(self.stages[stage][usize::from(state.slot())])
    }

    #[inline]
    pub fn sampler<T: StateValue>(&self, stage: usize, state: SamplerState<T>) -> T {
        T::from_raw(self.samplers[stage][usize::from(state.slot())])
    }

    #[inline]
    pub fn transform(&self, slot: Slot) -> Mat4 {
        match slot {
            Slot::World(index) => {
                self.worlds.get(usize::from(index)).copied().unwrap_or(Mat4::IDENTITY)
            }
            Slot::View => self.view,
            Slot::Projection => self.projection,
            Slot::Texture(stage) => self.texture_matrices[stage as usize],
        }
    }

    /// The lights that shine.
    pub fn active_lights(&self) -> impl Iterator<Item = &Light> + Clone {
        let first_enabled = self.enabled_lights.iter().take(ACTIVE_LIGHTS);
        first_enabled
            .filter_map(|index| self.lights.get(index))
            .filter(|light| light.kind != LightType::None)
    }

    /// Makes a change, and says whether anything is now different.
    #[inline(always)]
    pub fn apply(&mut self, change: &Change) -> bool {
        match change {
            Change::Render { state, value } => assign(&mut self.render[usize::from(*state)], value),
            Change::Stage { stage, state, value } => {
                assign(&mut self.stages[usize::from(*stage)][usize::from(*state)], value)
            }
            Change::Sampler { stage, state, value } => {
                assign(&mut self.samplers[usize::from(*stage)][usize::from(*state)], value)
            }
            Change::Texture(stage, texture) => {
                assign(&mut self.textures[usize::from(*stage)], texture)
            }
            Change::Palette(palette) => assign(&mut self.palette, palette),
            Change::Transform(slot, matrix) => assign(self.transform_mut(*slot), matrix),
            Change::Material(material) => assign(&mut self.material, material),
            Change::Light(index, light) => self.lights.insert(*index, *light) != Some(*light),
            Change::LightEnable(index, enable) => self.enable_light(*index, *enable),
            Change::ClipPlane(index, plane) => {
                assign(&mut self.clip_planes[usize::from(*index)], plane)
            }
            Change::Viewport(viewport) => assign(&mut self.viewport, viewport),
            Change::Scissor(rect) => assign(&mut self.scissor, rect),
            Change::Declaration(declaration) => assign(&mut self.declaration, declaration),
            Change::Stream(stream, source) => {
                assign(&mut self.streams[usize::from(*stream)], source)
            }
            Change::Indices(indices) => assign(&mut self.indices, indices),
            Change::Target(target) => assign(&mut self.target, target),
            Change::Depth(depth) => assign(&mut self.depth, depth),
            Change::Tally(tally) => assign(&mut self.tally, tally),
            Change::Quirks(quirks) => assign(&mut self.quirks, quirks),
        }
    }

    #[inline]
    fn transform_mut(&mut self, slot: Slot) -> &mut Mat4 {
        match slot {
            Slot::World(index) => {
                let index = usize::from(index);
                if index >= self.worlds.len() {
                    self.worlds.resize(index + 1, Mat4::IDENTITY);
                }
                &mut self.worlds[index]
            }
            Slot::View => &mut self.view,
            Slot::Projection => &mut self.projection,
            Slot::Texture(stage) => &mut self.texture_matrices[stage as usize],
        }
    }

    fn enable_light(&mut self, index: u32, enable: bool) -> bool {
        let is_new = !self.lights.contains_key(&index);
        self.lights.entry(index).or_default();
        match (self.enabled_lights.iter().position(|&enabled| enabled == index), enable) {
            (None, true) => self.enabled_lights.push(index),
            (Some(position), false) => drop(self.enabled_lights.remove(position)),
            _ => return is_new,
        }
        true
    }

    /// The change that assigns the present value to what `like` assigns to.
    pub fn current(&self, like: &Change) -> Change {
        let at = usize::from;
        match *like {
            Change::Render { state, .. } => Change::Render { state, value: self.render[at(state)] },
            Change::Stage { stage, state, .. } => {
                Change::Stage { stage, state, value: self.stages[at(stage)][at(state)] }
            }
            Change::Sampler { stage, state, .. } => {
                Change::Sampler { stage, state, value: self.samplers[at(stage)][at(state)] }
            }
            Change::Texture(stage, _) => Change::Texture(stage, self.textures[at(stage)].clone()),
            Change::Palette(_) => Change::Palette(self.palette.clone()),
            Change::Transform(slot, _) => Change::Transform(slot, self.transform(slot)),
            Change::Material(_) => Change::Material(self.material),
            Change::Light(index, _) => {
                Change::Light(index, self.lights.get(&index).copied().unwrap_or_default())
            }
            Change::LightEnable(index, _) => {
                Change::LightEnable(index, self.enabled_lights.contains(&index))
            }
            Change::ClipPlane(index, _) => Change::ClipPlane(index, self.clip_planes[at(index)]),
            Change::Viewport(_) => Change::Viewport(self.viewport),
            Change::Scissor(_) => Change::Scissor(self.scissor),
            Change::Declaration(_) => Change::Declaration(self.declaration.clone()),
            Change::Stream(stream, _) => Change::Stream(stream, self.streams[at(stream)].clone()),
            Change::Indices(_) => Change::Indices(self.indices.clone()),
            Change::Target(_) => Change::Target(self.target.clone()),
            Change::Depth(_) => Change::Depth(self.depth.clone()),
            Change::Tally(_) => Change::Tally(self.tally.clone()),
            Change::Quirks(_) => Change::Quirks(self.quirks),
        }
    }

    /// Every assignment that a state block can hold, with its present value: all but the target,
    /// the depth surface, queries and the quirks.
    pub fn to_changes(&self) -> Vec<Change> {
        let mut places: Vec<_> =
            (0..=u8::MAX).map(|state| Change::Render { state, value: 0 }).collect();
        for stage in 0..STAGES as u8 {
            places.extend((0..STAGE_SLOTS as u8).map(|state| Change::Stage {
                stage,
                state,
                value: 0,
            }));
            places.extend((0..SAMPLER_SLOTS as u8).map(|state| Change::Sampler {
                stage,
                state,
                value: 0,
            }));
            places.push(Change::Texture(stage, None));
        }
        let worlds = (0..WORLD_MATRICES).map(|index| Slot::World(index as u8));
        let transforms = worlds
            .chain([Slot::View, Slot::Projection])
            .chain((0..STAGES as u32).map(Slot::Texture));
        places.extend(transforms.map(|slot| Change::Transform(slot, Mat4::IDENTITY)));
        places.extend(self.lights.iter().map(|(&index, &light)| Change::Light(index, light)));
        let disabled = self.lights.keys().filter(|index| !self.enabled_lights.contains(index));
        places.extend(
            disabled.chain(&self.enabled_lights).map(|&index| Change::LightEnable(index, false)),
        );
        places.extend((0..CLIP_PLANES as u8).map(|index| Change::ClipPlane(index, Vec4::ZERO)));
        places.extend((0..STREAMS as u8).map(|stream| Change::Stream(stream, None)));
        places.extend([
            Change::Palette(None),
            Change::Material(self.material),
            Change::Viewport(self.viewport),
            Change::Scissor(self.scissor),
            Change::Declaration(None),
            Change::Indices(None),
        ]);
        places.iter().map(|place| self.current(place)).collect()
    }
}
