//! Sorts the functions of a WebAssembly module by name, which makes it compress better.
//!
//! gzip finds repetitions only within 32 kB. The instances of a generic function are nearly
//! identical, and sorting puts them next to each other. wasm-bindgen sorts by size instead.

use std::collections::HashMap;
use std::convert::Infallible;

use anyhow::Result;
use wasm_encoder::reencode::{Error, Reencode};
use wasm_encoder::{CodeSection, FunctionSection, Module};
use wasmparser::{
    CodeSectionReader, CustomSectionReader, FunctionSectionReader, KnownCustom, Name, Parser,
    Payload, TypeRef,
};

/// Returns `module` with its functions sorted, and without its custom sections, such as the names.
pub fn sort_functions(module: &[u8]) -> Result<Vec<u8>> {
    let mut output = Module::new();
    Reordering::by_name(module)?.parse_core_module(&mut output, Parser::new(0), module)?;
    let bytes = output.finish();
    wasmparser::validate(&bytes)?;
    Ok(bytes)
}

struct Reordering {
    /// The old positions of the module's own functions, in their new order.
    order: Vec<usize>,
    /// The new index for each old function index. Imports come first, and keep their indices.
    new_indices: Vec<u32>,
}

impl Reordering {
    fn by_name(module: &[u8]) -> Result<Self> {
        let mut import_count = 0;
        let mut function_count = 0;
        let mut names = HashMap::new();
        for payload in Parser::new(0).parse_all(module) {
            match payload? {
                Payload::ImportSection(section) => {
                    for import in section.into_imports() {
                        import_count += usize::from(matches!(import?.ty, TypeRef::Func(_)));
                    }
                }
                Payload::FunctionSection(section) => function_count = section.count() as usize,
                Payload::CustomSection(section) => names.extend(function_names(&section)?),
                _ => {}
            }
        }
        let mut order: Vec<usize> = (0..function_count).collect();
        order.sort_by_key(|position| names.get(&(import_count + position)));
        let mut new_indices: Vec<u32> = (0..(import_count + function_count) as u32).collect();
        for (new_position, old_position) in order.iter().enumerate() {
            new_indices[import_count + old_position] = (import_count + new_position) as u32;
        }
        Ok(Self { order, new_indices })
    }
}

/// Returns the index and the name of each function, if `section` is the name section.
fn function_names<'a>(section: &CustomSectionReader<'a>) -> Result<Vec<(usize, &'a str)>> {
    let mut names = Vec::new();
    let KnownCustom::Name(subsections) = section.as_known() else { return Ok(names) };
    for subsection in subsections {
        if let Name::Function(map) = subsection? {
            for naming in map {
                let naming = naming?;
                names.push((naming.index as usize, naming.name));
            }
        }
    }
    Ok(names)
}

impl Reencode for Reordering {
    type Error = Infallible;

    fn function_index(&mut self, index: u32) -> Result<u32, Error> {
        Ok(self.new_indices[index as usize])
    }

    fn parse_function_section(
        &mut self,
        output: &mut FunctionSection,
        section: FunctionSectionReader<'_>,
    ) -> Result<(), Error> {
        let types = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for position in &self.order {
            output.function(types[*position]);
        }
        Ok(())
    }

    fn parse_code_section(
        &mut self,
        output: &mut CodeSection,
        section: CodeSectionReader<'_>,
    ) -> Result<(), Error> {
        let bodies = section.into_iter().collect::<Result<Vec<_>, _>>()?;
        for position in self.order.clone() {
            self.parse_function_body(output, bodies[position].clone())?;
        }
        Ok(())
    }

    fn parse_custom_section(
        &mut self,
        _output: &mut Module,
        _section: CustomSectionReader<'_>,
    ) -> Result<(), Error> {
        Ok(())
    }
}
