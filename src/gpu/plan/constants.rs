//! A frame's constants: written when they change, and only those that the shader reads.

use std::hash::BuildHasher;

use foldhash::HashMap;
use glam::Mat4;

use crate::error::{Checked, check_limit};
use crate::gpu::compiler::Pipeline;
use crate::normalize::{DrawKey, blend_matrices};
use crate::shader::{Block, ConstantSource};
use crate::state::{Dirty, State};

#[derive(Default)]
pub(super) struct Constants {
    pub uniforms: Vec<u8>,
    pub objects: Vec<u8>,
    pub blend_matrices: Vec<Mat4>,
    /// The instance whose object the current draw reads.
    pub instance: u32,
    /// Where the current draw's vertex and fragment uniforms are.
    offsets: [u32; 2],
    /// Where the state's blend matrices are, if they have been written.
    first_blend_matrix: Option<u32>,
    /// The size of the last object.
    object_size: usize,
    /// Where uniforms with a digest were written, so that a state which returns finds them.
    known_uniforms: HashMap<u64, u32>,
    staging: Vec<u8>,
    alignment: usize,
    largest: u64,
}

impl Constants {
    pub fn reset(&mut self, alignment: usize, largest: u64) {
        self.uniforms.clear();
        self.objects.clear();
        self.blend_matrices.clear();
        self.known_uniforms.clear();
        (self.offsets, self.first_blend_matrix, self.object_size) = ([0; 2], None, 0);
        (self.alignment, self.largest) = (alignment, largest);
    }

    /// Brings everything up to date for a draw, and gives the offsets of its uniforms.
    #[inline]
    pub fn update(
        &mut self,
        dirty: Dirty,
        pipeline: &Pipeline,
        state: &State,
        key: &DrawKey,
        reversed_z: bool,
    ) -> Checked<[u32; 2]> {
        if dirty.contains(Dirty::WORLDS) {
            self.first_blend_matrix = None;
        }
        if key.vertex.blends_matrices() && self.first_blend_matrix.is_none() {
            self.first_blend_matrix = Some(self.blend_matrices.len() as u32);
            self.blend_matrices.extend(blend_matrices(state));
        }
        let source = ConstantSource {
            state,
            key,
            reversed_z,
            first_blend_matrix: self.first_blend_matrix.unwrap_or(0),
        };
        if dirty.contains(Dirty::SHARED) {
            for (side, block) in pipeline.uniforms.iter().enumerate() {
                self.offsets[side] = self.write_uniforms(block, &source, self.offsets[side]);
            }
        }
        if dirty.contains(Dirty::OBJECT) {
            self.write_object(&pipeline.object, &source);
        }
        let longest =
            self.uniforms.len().max(self.objects.len()).max(size_of_val(&*self.blend_matrices));
        check_limit("the frame's constants on this device", longest as u64, self.largest)?;
        Ok(self.offsets)
    }

    fn write_uniforms(&mut self, block: &Block, source: &ConstantSource, current: u32) -> u32 {
        self.staging.clear();
        block.append(source, &mut self.staging);
        let is_at = |offset: u32| {
            self.uniforms
                .get(offset as usize..)
                .is_some_and(|bytes| bytes.starts_with(&self.staging))
        };
        if is_at(current) {
            return current;
        }
        let digest = self.known_uniforms.hasher().hash_one(&self.staging);
        if let Some(&offset) = self.known_uniforms.get(&digest).filter(|&&offset| is_at(offset)) {
            return offset;
        }
        let offset = self.uniforms.len().next_multiple_of(self.alignment);
        self.uniforms.resize(offset, 0);
        self.uniforms.extend_from_slice(&self.staging);
        self.known_uniforms.insert(digest, offset as u32);
        offset as u32
    }

    /// Shaders index one buffer by their own size of object, so each lies at a multiple of it.
    #[inline]
    fn write_object(&mut self, block: &Block, source: &ConstantSource) {
        let size = block.size();
        if size == 0 {
            self.instance = 0;
            return;
        }
        let follows_its_like = std::mem::replace(&mut self.object_size, size) == size;
        if !follows_its_like {
            self.objects.resize(self.objects.len().next_multiple_of(size), 0);
        }
        let start = self.objects.len();
        block.append(source, &mut self.objects);
        if follows_its_like && self.objects[start - size..start] == self.objects[start..] {
            self.objects.truncate(start);
        }
        self.instance = self.objects.len() as u32 / size as u32 - 1;
    }

    /// Panics unless the bytes that the draw will read are those that its state gives now.
    #[cfg(test)]
    pub fn check_fresh(&self, pipeline: &Pipeline, state: &State, key: &DrawKey, reversed_z: bool) {
        let source = ConstantSource {
            state,
            key,
            reversed_z,
            first_blend_matrix: self.first_blend_matrix.unwrap_or(0),
        };
        let object = &self.objects[self.instance as usize * pipeline.object.size()..];
        let [vertex, fragment] = self.offsets.map(|offset| &self.uniforms[offset as usize..]);
        for (block, held) in [
            (&pipeline.uniforms[0], vertex),
            (&pipeline.uniforms[1], fragment),
            (&pipeline.object, object),
        ] {
            let mut fresh = Vec::new();
            block.append(&source, &mut fresh);
            assert!(held.starts_with(&fresh), "stale constants in {block:?}");
        }
        if key.vertex.blends_matrices() {
            let fresh: Vec<_> = blend_matrices(state).collect();
            let held: &[u8] =
                bytemuck::cast_slice(&self.blend_matrices[source.first_blend_matrix as usize..]);
            assert!(held.starts_with(bytemuck::cast_slice(&fresh)), "stale blend matrices");
        }
    }
}
