//! A mesh as a file.

use super::Mesh;
use crate::matrix::Vector;
use chisini_geometry::Error;
use gltf_json::accessor::{ComponentType, GenericComponentType, Type};
use gltf_json::buffer::Target;
use gltf_json::mesh::{Mode, Primitive, Semantic};
use gltf_json::validation::Checked::Valid;
use gltf_json::{Accessor, Buffer, Index, Material, Node, Root, Scene, Value, material, scene};
use serde::Deserialize;
use std::io::{self, Write};

#[derive(Clone, Copy, Debug, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum MeshFormat {
    Obj,
    /// Binary STL.
    Stl,
    /// Binary glTF 2.0.
    Glb,
}

impl MeshFormat {
    pub fn media_type(self) -> &'static str {
        match self {
            Self::Obj => "model/obj",
            Self::Stl => "model/stl",
            Self::Glb => "model/gltf-binary",
        }
    }
}

fn single(vector: Vector) -> [f32; 3] {
    vector.map(|c| c as f32)
}

impl Mesh {
    pub fn file(&self, format: MeshFormat) -> Result<Vec<u8>, Error> {
        let mut file = Vec::new();
        let written = match format {
            MeshFormat::Obj => self.write_obj(&mut file),
            MeshFormat::Stl => self.write_stl(&mut file),
            MeshFormat::Glb => self.write_glb(&mut file),
        };
        written
            .map_err(|error| Error::Internal(format!("the mesh could not be written: {error}")))?;
        Ok(file)
    }

    fn write_obj(&self, file: &mut Vec<u8>) -> io::Result<()> {
        for [x, y, z] in &self.positions {
            writeln!(file, "v {x:.9e} {y:.9e} {z:.9e}")?;
        }
        for [x, y, z] in &self.normals {
            writeln!(file, "vn {x:.4} {y:.4} {z:.4}")?;
        }
        for [a, b, c] in self.triangles.iter().map(|triangle| triangle.map(|vertex| vertex + 1)) {
            writeln!(file, "f {a}//{a} {b}//{b} {c}//{c}")?;
        }
        Ok(())
    }

    fn write_stl(&self, file: &mut Vec<u8>) -> io::Result<()> {
        let vector = |vector| stl_io::Vector::new(single(vector));
        let triangles = self.triangles.iter().map(|&triangle| stl_io::Triangle {
            normal: vector(self.face_normal(triangle)),
            vertices: triangle.map(|vertex| vector(self.positions[vertex as usize])),
        });
        stl_io::write_stl(file, triangles)
    }

    fn write_glb(&self, file: &mut Vec<u8>) -> io::Result<()> {
        let floats = |vectors: &[Vector]| -> Vec<u8> {
            vectors.iter().flat_map(|vector| single(*vector)).flat_map(f32::to_le_bytes).collect()
        };
        let indices = self.triangles.as_flattened().iter().flat_map(|vertex| vertex.to_le_bytes());
        let data = [floats(&self.positions), floats(&self.normals), indices.collect()].concat();
        let mut json = self.gltf(data.len()).to_vec()?;
        json.resize(json.len().next_multiple_of(4), b' ');
        let word = |value: usize| (value as u32).to_le_bytes();
        file.extend([*b"glTF", word(2), word(28 + json.len() + data.len())].as_flattened());
        for (kind, chunk) in [(b"JSON", json), (b"BIN\0", data)] {
            file.extend([word(chunk.len()), *kind].as_flattened());
            file.extend(chunk);
        }
        Ok(())
    }

    /// The description of a buffer that holds the positions, the normals and the triangles in turn.
    fn gltf(&self, length: usize) -> Root {
        let mut root = Root::default();
        let (extensions, extras) = Default::default();
        let buffer =
            root.push(Buffer { byte_length: length.into(), uri: None, extensions, extras });
        let vertices = self.positions.len();
        let [positions, normals, indices] = [0, 1, 2].map(|part| {
            let count = if part < 2 { vertices } else { 3 * self.triangles.len() };
            add_accessor(&mut root, buffer, 12 * vertices * part, count, part < 2)
        });
        let edge = |pick: fn(f32, f32) -> f32| {
            let corner = self.positions.iter().map(|at| single(*at));
            corner.reduce(|a, b| [0, 1, 2].map(|k| pick(a[k], b[k]))).map(Value::from)
        };
        let accessor = &mut root.accessors[positions.value()];
        (accessor.min, accessor.max) = (edge(f32::min), edge(f32::max));

        let mut paint = Material { double_sided: true, ..Material::default() };
        let surface = &mut paint.pbr_metallic_roughness;
        surface.base_color_factor = material::PbrBaseColorFactor([0.9, 0.42, 0.08, 1.0]);
        surface.metallic_factor = material::StrengthFactor(0.0);
        surface.roughness_factor = material::StrengthFactor(0.4);
        let attributes = [(Semantic::Positions, positions), (Semantic::Normals, normals)];
        let primitives = vec![Primitive {
            attributes: attributes.into_iter().map(|(name, index)| (Valid(name), index)).collect(),
            indices: Some(indices),
            material: Some(root.push(paint)),
            mode: Valid(Mode::Triangles),
            targets: None,
            extensions: None,
            extras: Default::default(),
        }];
        let (extensions, extras) = Default::default();
        let mesh =
            Some(root.push(gltf_json::Mesh { primitives, weights: None, extensions, extras }));
        // In glTF the second axis is up.
        let half = std::f32::consts::FRAC_1_SQRT_2;
        let rotation = Some(scene::UnitQuaternion([-half, 0.0, 0.0, half]));
        let nodes = vec![root.push(Node { mesh, rotation, ..Node::default() })];
        let (extensions, extras) = Default::default();
        root.scene = Some(root.push(Scene { nodes, extensions, extras }));
        root
    }
}

/// Describes `count` vectors, or else as many indices, that start at `offset`.
fn add_accessor(
    root: &mut Root,
    buffer: Index<Buffer>,
    offset: usize,
    count: usize,
    are_vectors: bool,
) -> Index<Accessor> {
    let (bytes, target, component, shape) = match are_vectors {
        true => (12, Target::ArrayBuffer, ComponentType::F32, Type::Vec3),
        false => (4, Target::ElementArrayBuffer, ComponentType::U32, Type::Scalar),
    };
    let view = root.push(gltf_json::buffer::View {
        buffer,
        byte_length: (bytes * count).into(),
        byte_offset: Some(offset.into()),
        byte_stride: None,
        target: Some(Valid(target)),
        extensions: None,
        extras: Default::default(),
    });
    root.push(Accessor {
        buffer_view: Some(view),
        byte_offset: None,
        count: count.into(),
        component_type: Valid(GenericComponentType(component)),
        type_: Valid(shape),
        min: None,
        max: None,
        normalized: false,
        sparse: None,
        extensions: None,
        extras: Default::default(),
    })
}
