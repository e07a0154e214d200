//! Choosing the vertex format: by an FVF, a declaration, or Direct3D 8's shader handle.

use std::rc::Rc;

use fixfn::{DeclType, DeclUsage, VertexElement};
use foldhash::HashMap;

use super::Device;
use super::bindings::Binding;
use crate::refusal::{OrInvalid, Result, ensure};
use crate::resources::{Declaration, Source};
use crate::sdk::*;

/// No FVF has this bit, so it marks the handle of a shader.
const HANDLE_BIT: u32 = 1;
const MOST_REMEMBERED_FVFS: usize = 4096;

#[derive(Default)]
pub(super) struct VertexFormats {
    /// An FVF gives the same declaration each time.
    of_fvfs: HashMap<u32, Rc<Declaration>>,
    of_handles: HashMap<u32, Rc<Declaration>>,
    last_handle: u32,
}

impl VertexFormats {
    #[cold]
    fn remember(&mut self, fvf: u32) -> Rc<Declaration> {
        if self.of_fvfs.len() == MOST_REMEMBERED_FVFS {
            self.of_fvfs.clear();
        }
        self.of_fvfs.entry(fvf).or_insert(Declaration::new(Source::Fvf(fvf)).into()).clone()
    }
}

impl Device {
    /// `SetVertexDeclaration`.
    #[inline]
    pub fn set_declaration(&mut self, declaration: Option<Rc<Declaration>>) -> Result {
        self.set(Binding::Declaration(declaration))
    }

    /// `GetVertexDeclaration`.
    pub fn declaration(&self) -> Option<&Rc<Declaration>> {
        let declaration = self.bindings.declaration.as_ref()?;
        declaration.learn_elements(self.engine.raw.vertex_declaration()?);
        Some(declaration)
    }

    /// `SetFVF`, where 0 changes nothing.
    #[inline]
    pub fn set_fvf(&mut self, fvf: u32) -> Result {
        let is_bound = matches!(self.bound_source(), Some(&Source::Fvf(bound)) if bound == fvf);
        if fvf == 0 || is_bound && self.blocks.recording.is_none() {
            return Ok(());
        }
        let declaration = self.formats.of_fvfs.get(&fvf).cloned();
        let declaration = declaration.unwrap_or_else(|| self.formats.remember(fvf));
        self.set(Binding::Declaration(Some(declaration)))
    }

    /// `GetFVF`.
    pub fn fvf(&self) -> u32 {
        match self.bound_source() {
            Some(&Source::Fvf(fvf)) => fvf,
            Some(_) => self.engine.raw.fvf(),
            None => 0,
        }
    }

    #[inline]
    fn bound_source(&self) -> Option<&Source> {
        self.bindings.declaration.as_ref().map(|declaration| &declaration.source)
    }

    /// `CreateVertexShader` with no function. It takes tokens up to `D3DVSD_END`, and no further.
    pub fn create_shader(&mut self, mut stream: impl Iterator<Item = u32>) -> Result<u32> {
        const MOST_TOKENS: usize = 4096;
        let mut tokens = Vec::new();
        loop {
            let token = stream.next().or_invalid("the declaration is null")?;
            tokens.push(token);
            // Constants and extensions are followed by data, which may look like the end.
            let data = match token >> 29 {
                _ if token == D3DVSD_END => break,
                4 => 4 * (token >> 25 & 0xf),
                5 => token >> 24 & 0x1f,
                _ => 0,
            };
            tokens.extend(stream.by_ref().take(data as usize));
            ensure(tokens.len() < MOST_TOKENS, "the declaration has no D3DVSD_END")?;
        }
        let declaration = self.engine.raw.create_vertex_shader(&tokens)?;
        let is_odd_normal = |element: &VertexElement| {
            element.usage == DeclUsage::Normal && element.kind != DeclType::Float3
        };
        ensure(
            !declaration.elements().iter().any(is_odd_normal),
            "a normal must be D3DVSDT_FLOAT3",
        )?;
        let formats = &mut self.formats;
        formats.last_handle = formats.last_handle.wrapping_add(2) | HANDLE_BIT;
        let handle = formats.last_handle;
        let source = Source::Shader { declaration, handle, tokens };
        formats.of_handles.insert(handle, Declaration::new(source).into());
        Ok(handle)
    }

    fn shader(&self, handle: u32) -> Result<&Rc<Declaration>> {
        self.formats.of_handles.get(&handle).or_invalid("no vertex shader has that handle")
    }

    /// `SetVertexShader`, with a handle or an FVF.
    #[inline]
    pub fn set_shader(&mut self, handle: u32) -> Result {
        match handle {
            0 => self.set_declaration(None),
            fvf if fvf & HANDLE_BIT == 0 => self.set_fvf(fvf),
            _ => self.set_declaration(Some(self.shader(handle)?.clone())),
        }
    }

    /// `GetVertexShader`.
    pub fn shader_handle(&self) -> u32 {
        match self.bound_source() {
            Some(&(Source::Fvf(handle) | Source::Shader { handle, .. })) => handle,
            _ => 0,
        }
    }

    /// `GetVertexShaderDeclaration`.
    pub fn shader_tokens(&self, handle: u32) -> Result<&[u32]> {
        match &self.shader(handle)?.source {
            Source::Shader { tokens, .. } => Ok(tokens),
            _ => Ok(&[]),
        }
    }

    /// `DeleteVertexShader`, which also unbinds it.
    pub fn delete_shader(&mut self, handle: u32) -> Result {
        self.shader(handle)?;
        self.formats.of_handles.remove(&handle);
        if self.shader_handle() == handle { self.bind(Binding::Declaration(None)) } else { Ok(()) }
    }
}
