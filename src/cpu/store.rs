//! What the CPU reference keeps between draws: targets, and decoded textures.

use std::sync::Arc;

use foldhash::HashMap;

use super::surface::{DepthStencil, Surface};
use crate::base::error::{Checked, ErrorKind};
use crate::frame::{Event, Frame};
use crate::normalize::{Cascade, Srgb};
use crate::picture::Image;
use crate::resource::{CubeFace, Id, Palette, TexelData, Texels, TextureSnapshot, TextureWatch};
use crate::state::{State, TargetInfo};
use crate::types::srgb_decode;

/// The decodings of one texture that are kept: one for each palette or sRGB setting in use.
const MOST_DECODINGS: usize = 4;

type Faces = Arc<Vec<Vec<Texels>>>;

#[derive(Default)]
pub(super) struct Store {
    pub main: Option<(Id, TargetInfo)>,
    color: Vec<[u8; 4]>,
    depth_stencil: Vec<DepthStencil>,
    textures: HashMap<Id, Stored>,
}

struct Stored {
    watch: TextureWatch,
    version: Id,
    /// For a render target there is one, which is drawn to in place.
    decodings: Vec<(Option<Palette>, bool, Faces)>,
    depth_stencil: Vec<DepthStencil>,
    mips_are_stale: bool,
}

/// Refuses a frame that samples a texture whose texels only the host's GPU has.
pub(crate) fn check_texels(frame: &Frame) -> Checked {
    frame.replay(|state, _, event| {
        let is_missing = |(stage, bound): (usize, &Option<TextureSnapshot>)| {
            bound.as_ref().is_some_and(|bound| {
                bound.descriptor().external
                    && !bound.was_written()
                    && Cascade::new(state).samples(stage)
            })
        };
        let fails =
            matches!(event, Event::Draw(_)) && state.textures.iter().enumerate().any(is_missing);
        if fails { Err(ErrorKind::NoTexels) } else { Ok(()) }
    })
}

impl Store {
    pub fn begin(&mut self, frame: &Frame) {
        self.textures.retain(|_, stored| stored.watch.is_alive());
        if self.main.replace((frame.context, frame.target)) != Some((frame.context, frame.target)) {
            let pixels = (frame.width() * frame.height()) as usize;
            self.color = vec![[0, 0, 0, if frame.target.has_alpha { 0 } else { 255 }]; pixels];
            self.depth_stencil = vec![DepthStencil::default(); pixels];
        }
    }

    /// Empty before the first frame.
    pub fn main_image(&self) -> Image {
        let (width, height) = self.main.map_or((0, 0), |(_, target)| (target.width, target.height));
        Image { width, height, pixels: self.color.clone() }
    }

    pub fn target_image(&mut self, snapshot: &TextureSnapshot, face: CubeFace) -> Image {
        let (width, height) = (snapshot.descriptor().width, snapshot.descriptor().height);
        Image { width, height, pixels: self.texture_surface(snapshot, face).color.to_vec() }
    }

    pub fn surface(&mut self, state: &State) -> Surface<'_> {
        match &state.target {
            Some(target) => self.texture_surface(&target.snapshot, target.face),
            None => Surface {
                top: 0,
                width: state.main_target.width,
                color: &mut self.color,
                depth_stencil: &mut self.depth_stencil,
            },
        }
    }

    fn texture_surface(&mut self, snapshot: &TextureSnapshot, face: CubeFace) -> Surface<'_> {
        let (stored, decoding) = self.decoded(snapshot, None, false);
        let width = snapshot.descriptor().width;
        stored.mips_are_stale = snapshot.descriptor().auto_mipmaps;
        stored
            .depth_stencil
            .resize((width * snapshot.descriptor().height) as usize, DepthStencil::default());
        let TexelData::Bytes(color) =
            &mut Arc::make_mut(&mut stored.decodings[decoding].2)[face as usize][0].data
        else {
            unreachable!("every renderable format decodes to bytes")
        };
        Surface { top: 0, width, color, depth_stencil: &mut stored.depth_stencil }
    }

    /// The levels of each face, as a stage samples them.
    pub fn texels(&mut self, state: &State, snapshot: &TextureSnapshot, srgb: Srgb) -> Faces {
        let (stored, decoding) = self.decoded(
            snapshot,
            snapshot.palette(state.palette.as_ref()),
            srgb == Srgb::BeforeFiltering,
        );
        let faces = &mut stored.decodings[decoding].2;
        if std::mem::take(&mut stored.mips_are_stale) {
            for levels in Arc::make_mut(faces) {
                for level in 1..levels.len() {
                    levels[level] = levels[level - 1].halved();
                }
            }
        }
        faces.clone()
    }

    fn decoded(
        &mut self,
        snapshot: &TextureSnapshot,
        palette: Option<Palette>,
        srgb: bool,
    ) -> (&mut Stored, usize) {
        let version = snapshot.contents.version;
        let fresh = || Stored {
            watch: snapshot.texture.watch(),
            version,
            decodings: Vec::new(),
            depth_stencil: Vec::new(),
            mips_are_stale: false,
        };
        let stored = self.textures.entry(snapshot.texture.id()).or_insert_with(fresh);
        if stored.version != version {
            *stored = fresh();
        }
        let known = stored
            .decodings
            .iter()
            .position(|decoding| (&decoding.0, decoding.1) == (&palette, srgb));
        let index = known.unwrap_or_else(|| {
            let decode = |&face| {
                let levels = Texels::decode_face(snapshot, face, palette.as_ref());
                if srgb {
                    levels.iter().map(|level| level.mapped(srgb_decode)).collect()
                } else {
                    levels
                }
            };
            let faces = Arc::new(snapshot.descriptor().faces().iter().map(decode).collect());
            if stored.decodings.len() == MOST_DECODINGS {
                stored.decodings.remove(0);
            }
            stored.decodings.push((palette, srgb, faces));
            stored.decodings.len() - 1
        });
        (stored, index)
    }
}
