//! Writing textures, palettes and the pictures of earlier frames.

use super::script::{Script, Written, edges, hex_words, say};
use crate::picture::Image;
use crate::resource::{Area, Palette, Surface, TextureDescriptor, TextureKind, TextureSnapshot};
use crate::types::{Format, Rect};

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
        if texture.samples > 1 {
            say!(
                self,
                "CreateMultisampleTarget {name} {width} {height} {format} {}",
                texture.samples
            );
            return name;
        }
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
        // A bound texture's snapshot may be older than one that a copy has read.
        let version = old.as_ref().map_or(0, TextureSnapshot::version);
        if version > snapshot.version() {
            self.textures.insert(snapshot.texture.id(), Written { name, snapshot: old });
            return;
        }
        let whole_levels = || {
            let written = |area: Area| Some((area, contents.history.read(descriptor, &area)?));
            snapshot.surfaces().filter_map(|surface| written(surface.area())).collect()
        };
        let can_take_parts = old.is_some()
            && (descriptor.kind != TextureKind::Volume || version == snapshot.version());
        let writes = contents.history.since(version).filter(|_| can_take_parts);
        let writes: Vec<_> = writes.map_or_else(whole_levels, |writes| {
            writes.into_iter().map(|it| (it.area, it.bytes)).collect()
        });
        for (area, bytes) in writes {
            self.write_area(&name, descriptor, &area, &bytes);
        }
        if old.as_ref().and_then(|old| old.contents.palette.as_ref()) != contents.palette.as_ref() {
            say!(self, "SetPalette {name} {}", self.palette_number(contents.palette.as_ref(), 1));
            self.is_extended = true;
        }
        if old.as_ref().map_or(0, |old| old.contents.lod) != contents.lod {
            say!(self, "SetLOD {name} {}", contents.lod);
        }
        if old.as_ref().and_then(|old| old.contents.color_key) != contents.color_key {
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

        if old.is_none() {
            snapshot.surfaces().for_each(|surface| self.paint(&surface.handle()));
        }
    }

    pub fn write_area(
        &mut self,
        name: &str,
        texture: &TextureDescriptor,
        area: &Area,
        bytes: &[u8],
    ) {
        let surface = format!("{name} {} {}", area.face.number(), area.level);
        let call = match *area == Area::whole(texture, area.face, area.level) {
            true => format!("WriteTexture {surface}"),
            false => format!("WriteRect {surface} {}", edges(area.rect())),
        };
        self.block(call, hex_words(bytes, texture.format.block_bytes().min(4) as usize), 8);
    }

    /// Gives a surface the picture that an earlier frame drew, if the recorder has one.
    pub fn paint(&mut self, surface: &Surface) {
        let Some(picture @ &Image { width, height, .. }) = self.earlier_pictures.get(surface)
        else {
            return;
        };
        say!(self, "# What an earlier frame drew.");
        let name = self.create_texture(&TextureDescriptor::new(width, height, Format::A8B8G8R8));
        self.block(format!("WriteTexture {name} 0 0"), hex_words(picture.rgba(), 4), 8);
        let target = surface.texture().map_or("MAIN", |texture| &self.textures[&texture.id()].name);
        let (rect, face, level) =
            (edges(Rect::of_size(width, height)), surface.face().number(), surface.level());
        say!(self, "StretchRect {name} {rect} {target} {rect} D3DTEXF_POINT 0 0 {face} {level}");
    }
}
