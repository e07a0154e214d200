//! Writing textures, palettes and the pictures of earlier frames.

use super::script::{Script, Written, floats, hex_words, say};
use crate::picture::Image;
use crate::resource::{Palette, TextureDescriptor, TextureKind, TextureSnapshot};

impl Script<'_> {
    pub fn texture_name(&self, snapshot: Option<&TextureSnapshot>) -> String {
        snapshot
            .map_or("NULL".into(), |snapshot| self.textures[&snapshot.texture.id()].name.clone())
    }

    /// Fills the palette of a number, and gives the word that names it.
    pub fn palette_number(&mut self, palette: Option<&Palette>, number: u32) -> String {
        let Some(palette) = palette else { return "NULL".into() };
        self.block(
            format!("SetPaletteEntries {number}"),
            hex_words(bytemuck::cast_slice(palette.colors()), 4),
            8,
        );
        number.to_string()
    }

    fn create_texture(&mut self, texture: &TextureDescriptor) -> String {
        let TextureDescriptor { width, height, depth, levels, format, .. } = *texture;
        let name = self.fresh_name("texture");
        let shape = match texture.kind {
            TextureKind::D2 => format!("CreateTexture {name} {width} {height}"),
            TextureKind::Cube => format!("CreateCubeTexture {name} {width}"),
            TextureKind::Volume => format!("CreateVolumeTexture {name} {width} {height} {depth}"),
        };
        let usages = [
            (texture.render_target, "D3DUSAGE_RENDERTARGET"),
            (texture.auto_mipmaps, "D3DUSAGE_AUTOGENMIPMAP"),
        ];
        let usages: Vec<_> =
            usages.into_iter().filter(|usage| usage.0).map(|usage| usage.1).collect();
        say!(self, "{}", format!("{shape} {levels} {format} {}", usages.join("|")).trim_end());
        name
    }

    /// Makes a texture, or brings it to these contents.
    pub fn update_texture(&mut self, snapshot: &TextureSnapshot) {
        let (descriptor, contents) = (snapshot.descriptor(), &snapshot.contents);
        let Written { name, snapshot: old } = match self.textures.remove(&snapshot.texture.id()) {
            Some(written) => written,
            None => Written { name: self.create_texture(descriptor), snapshot: None },
        };
        let is_new_version =
            old.as_ref().is_none_or(|old| old.contents.version != contents.version);
        for &face in descriptor.faces().iter().filter(|_| is_new_version) {
            for level in 0..descriptor.levels {
                let old_bytes = old.as_ref().and_then(|old| old.level(face, level));
                if let Some(bytes) = snapshot
                    .level(face, level)
                    .filter(|&bytes| !old_bytes.is_some_and(|old| std::ptr::eq(old, bytes)))
                {
                    let width = match descriptor.format.block_bytes() as usize {
                        width @ 1..=4 => width,
                        _ => 4,
                    };
                    self.block(
                        format!("WriteTexture {name} {} {level}", face as u32),
                        hex_words(bytes, width),
                        8,
                    );
                }
            }
        }
        if old.as_ref().and_then(|old| old.contents.palette.as_ref()) != contents.palette.as_ref() {
            say!(self, "SetPalette {name} {}", self.palette_number(contents.palette.as_ref(), 1));
            self.is_extended = true;
        }
        if old.as_ref().map_or(0, |old| old.contents.lod) != contents.lod {
            say!(self, "SetLOD {name} {}", contents.lod);
        }
        if old.and_then(|old| old.contents.color_key) != contents.color_key {
            say!(
                self,
                "SetColorKey {name} {}",
                contents
                    .color_key
                    .map_or("NULL".into(), |key| format!("{:#x} {:#x}", key.low, key.high))
            );
            self.is_extended = true;
        }
        self.textures.insert(
            snapshot.texture.id(),
            Written { name: name.clone(), snapshot: Some(snapshot.clone()) },
        );

        if let Some(faces) = self.earlier_pictures.get(&contents.version).filter(|_| is_new_version)
        {
            let state = self.state.clone();
            for (face, picture) in faces.iter().enumerate() {
                self.paint(picture, &format!("{name} {face}"));
            }
            self.load(&state);
        }
    }

    /// Copies a picture to a target by drawing it, texel for pixel, and leaves the default state.
    pub fn paint(&mut self, picture: &Image, target: &str) {
        say!(self, "# What an earlier frame drew.");
        self.reset();
        let name = self.create_texture(&TextureDescriptor::new(
            picture.width,
            picture.height,
            crate::types::Format::A8B8G8R8,
        ));
        self.block(format!("WriteTexture {name} 0 0"), hex_words(picture.rgba(), 4), 8);
        let corner = |(u, v): (f32, f32)| {
            floats([
                u * picture.width as f32 - 0.5,
                v * picture.height as f32 - 0.5,
                0.0,
                1.0,
                u,
                v,
            ])
        };
        say!(
            self,
            "SetRenderTarget {target}\nSetTexture 0 {name}\nSetRenderState D3DRS_ZENABLE FALSE\nSetFVF D3DFVF_XYZRHW|D3DFVF_TEX1"
        );
        say!(
            self,
            "DrawPrimitiveUP D3DPT_TRIANGLESTRIP 2 24 {{ {} }}",
            [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)].map(corner).join("  ")
        );
        self.reset();
    }
}
