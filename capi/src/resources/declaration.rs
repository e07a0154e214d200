//! Vertex formats: Direct3D 9's declarations, Direct3D 8's shaders without a function, and FVFs.

use std::cell::OnceCell;

use fixfn::{RawDevice, VertexDeclaration};

use crate::com::{Identity, Object};
use crate::refusal::{Refusal, Result, ensure_or};
use crate::sdk::*;

pub struct Declaration {
    pub source: Source,
    /// With the end marker. Those of an FVF are filled in when the program first asks.
    pub elements: OnceCell<Vec<Element>>,
    identity: Identity,
}

pub enum Source {
    Fvf(u32),
    Elements(VertexDeclaration),
    Shader { declaration: VertexDeclaration, handle: u32, tokens: Vec<u32> },
}

impl Object for Declaration {
    fn identity(&self) -> &Identity {
        &self.identity
    }
}

impl Declaration {
    pub fn new(source: Source) -> Self {
        Self { source, elements: OnceCell::new(), identity: Identity::default() }
    }

    /// Takes elements up to the end marker, and no further.
    pub fn from_elements(raw: &RawDevice, elements: impl Iterator<Item = Element>) -> Result<Self> {
        const MOST_ELEMENTS: usize = 64;
        let elements = elements.take_while(|element| element.stream != Element::END.stream);
        let mut elements: Vec<_> = elements.take(MOST_ELEMENTS + 1).collect();
        let all_have_types = elements.iter().all(|element| element.kind != Element::END.kind);
        ensure_or(E_FAIL, all_have_types, "an element's type is D3DDECLTYPE_UNUSED")?;
        let numbers = elements.iter().map(|element| {
            let Element { stream, offset, kind, method, usage, usage_index } = *element;
            [stream, offset, kind.into(), method.into(), usage.into(), usage_index.into()]
                .map(u32::from)
        });
        let checked = raw.create_vertex_declaration(&numbers.collect::<Vec<_>>());
        let source = Source::Elements(checked.map_err(|error| Refusal::new(E_FAIL, error.kind()))?);
        elements.push(Element::END);
        Ok(Self { elements: elements.into(), ..Self::new(source) })
    }

    /// Fills in the elements of an FVF, from the library's reading of it.
    pub fn learn_elements(&self, declaration: &VertexDeclaration) {
        self.elements.get_or_init(|| {
            let elements = declaration.elements().iter().map(|element| Element {
                stream: element.stream as u16,
                offset: element.offset as u16,
                kind: element.kind.number() as u8,
                method: 0,
                usage: element.usage.number() as u8,
                usage_index: element.usage_index as u8,
            });
            elements.chain([Element::END]).collect()
        });
    }
}
