//! Writing copies, fills and depth surfaces.

use super::script::{Script, edges, say};
use crate::frame::{SurfaceRect, Transfer};
use crate::resource::{DepthStorage, DepthSurface, TextureSurface, Write};
use crate::types::Filter;

/// What ends a call whose surfaces are not all level 0 of a first face.
pub(super) fn faces_and_levels(surfaces: &[Option<&TextureSurface>]) -> String {
    let numbers = surfaces
        .iter()
        .flat_map(|surface| surface.map_or([0; 2], |it| [it.face.number(), it.level]));
    let text: String = numbers.map(|number| format!(" {number}")).collect();
    text.trim_end_matches(" 0").into()
}

impl Script<'_> {
    pub fn transfer(&mut self, transfer: &Transfer) {
        match transfer {
            Transfer::Write(snapshot) => {
                let is_new = !self.textures.contains_key(&snapshot.texture.id());
                self.update_texture(snapshot);
                // A new texture's earlier picture has just covered the write.
                let was_painted = |write: &Write| {
                    self.earlier_pictures
                        .contains_key(&snapshot.texture.surface(write.area.face, write.area.level))
                };
                if let Some(Write { area, bytes, .. }) = snapshot
                    .contents
                    .history
                    .last_write()
                    .filter(|write| is_new && was_painted(write))
                {
                    self.write_area(
                        &self.texture_name(Some(snapshot)),
                        snapshot.descriptor(),
                        &area,
                        &bytes,
                    );
                }
            }
            Transfer::Fill { to, color } => {
                say!(
                    self,
                    "ColorFill {} {:#010x}{}",
                    self.place(to),
                    color.0,
                    faces_and_levels(&[to.surface.as_ref()])
                )
            }
            Transfer::Stretch { from, to, is_linear } => {
                let filter = if *is_linear { Filter::Linear } else { Filter::Point };
                let ending = faces_and_levels(&[from.surface.as_ref(), to.surface.as_ref()]);
                say!(self, "StretchRect {} {} {filter}{ending}", self.place(from), self.place(to))
            }
            Transfer::CopyDepth { from, to } => {
                say!(
                    self,
                    "CopyDepthStencilSurface {} {}",
                    self.depth_name(from),
                    self.depth_name(to)
                )
            }
        }
    }

    fn place(&mut self, SurfaceRect { surface, rect }: &SurfaceRect) -> String {
        let name = surface.as_ref().map_or("MAIN".into(), |surface| {
            self.update_texture(&surface.snapshot);
            self.texture_name(Some(&surface.snapshot))
        });
        format!("{name} {}", edges(*rect))
    }

    /// Makes a depth surface, if the text has not yet.
    pub fn depth_name(&mut self, depth: &DepthSurface) -> String {
        let DepthStorage { name: key, size: [width, height], samples, .. } = depth.storage();
        if depth.is_main() {
            return "MAIN".into();
        }
        if !self.depths.contains_key(&key) {
            let (name, format) =
                (self.fresh_name("depth"), if depth.has_stencil() { "D24S8" } else { "D24X8" });
            say!(
                self,
                "CreateDepthStencilSurface {name} {width} {height} D3DFMT_{format} {}",
                if samples > 1 { samples } else { 0 }
            );
            self.depths.insert(key, name);
        }
        self.depths[&key].clone()
    }
}
