//! The tree of a glTF file's nodes, and where it puts each mesh.

use glam::{DAffine3, DMat4, DQuat, DVec3, DVec4};
use gltf_json::{Accessor, Index, Mesh};

use super::accessors::Accessors;
use super::file::{File, InstanceAttributes, Node, item};
use crate::scene::Diagnostic;
use crate::scene::import::faults;

/// A node that shows a mesh: once, or once for each of its instances.
pub(super) struct Placed<'a> {
    pub mesh: Index<Mesh>,
    model_from_node: DAffine3,
    instances: Option<&'a InstanceAttributes>,
}

impl Placed<'_> {
    pub fn accessors(&self) -> impl Iterator<Item = Index<Accessor>> {
        self.instances.into_iter().flat_map(|lists| [lists.translation, lists.rotation, lists.scale]).flatten()
    }

    pub fn copies(&self, accessors: &Accessors) -> usize {
        self.accessors().map(|index| accessors.get(index).count).min().unwrap_or(1)
    }

    pub fn model_from_mesh(&self, accessors: &Accessors, copy: usize) -> DAffine3 {
        let Some(lists) = self.instances else { return self.model_from_node };
        let get = |list: Option<Index<Accessor>>| list.map(|index| accessors.get(index).get(copy));
        let triple = |list| get(list).map(DVec4::truncate);
        self.model_from_node * transform(triple(lists.translation), get(lists.rotation), triple(lists.scale))
    }
}

/// Those of the file's scene, depth first. A file with no nodes shows each mesh once.
pub(super) fn placed_meshes<'a>(name: &str, file: &'a File) -> Result<Vec<Placed<'a>>, Diagnostic> {
    if file.nodes.is_empty() {
        let unmoved = |mesh| Placed { mesh: Index::new(mesh), model_from_node: DAffine3::IDENTITY, instances: None };
        return Ok((0..file.meshes.len() as u32).map(unmoved).collect());
    }
    let mut waiting: Vec<_> = roots(name, file)?.into_iter().rev().map(|root| (root, DAffine3::IDENTITY)).collect();
    let mut is_reached = vec![false; file.nodes.len()];
    let mut placed = Vec::new();
    while let Some((index, model_from_parent)) = waiting.pop() {
        let node = item(name, &file.nodes, index, "node")?;
        if std::mem::replace(&mut is_reached[index.value()], true) {
            let cause = format!("node {index} is reached twice, so the nodes are no tree");
            return Err(Diagnostic::in_file(name, cause).help(faults::FETCH_AGAIN));
        }
        let model_from_node = model_from_parent * parent_from(node);
        if let Some(mesh) = node.mesh {
            item(name, &file.meshes, mesh, "mesh")?;
            let instances = node.extensions.instancing.as_ref().map(|instancing| &instancing.attributes);
            placed.push(Placed { mesh, model_from_node, instances });
        }
        waiting.extend(node.children.iter().rev().map(|&child| (child, model_from_node)));
    }
    Ok(placed)
}

/// With no scene, they are the nodes that are nobody's children.
fn roots(name: &str, file: &File) -> Result<Vec<Index<Node>>, Diagnostic> {
    if !file.scenes.is_empty() {
        return Ok(item(name, &file.scenes, file.scene.unwrap_or(Index::new(0)), "scene")?.nodes.clone());
    }
    let mut is_child = vec![false; file.nodes.len()];
    for &child in file.nodes.iter().flat_map(|node| &node.children) {
        item(name, &file.nodes, child, "node")?;
        is_child[child.value()] = true;
    }
    Ok((0..file.nodes.len()).filter(|&node| !is_child[node]).map(|node| Index::new(node as u32)).collect())
}

fn parent_from(node: &Node) -> DAffine3 {
    match &node.matrix {
        Some(columns) => DAffine3::from_mat4(DMat4::from_cols_array(columns)),
        None => {
            transform(node.translation.map(DVec3::from), node.rotation.map(DVec4::from), node.scale.map(DVec3::from))
        }
    }
}

fn transform(translation: Option<DVec3>, rotation: Option<DVec4>, scale: Option<DVec3>) -> DAffine3 {
    let rotation = rotation.and_then(DVec4::try_normalize).map_or(DQuat::IDENTITY, DQuat::from_vec4);
    DAffine3::from_scale_rotation_translation(scale.unwrap_or(DVec3::ONE), rotation, translation.unwrap_or_default())
}
