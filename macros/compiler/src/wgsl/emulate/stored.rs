//! The types in which memory that holds narrow integers is declared.
//!
//! Each byte stays where the host puts it. Whatever lies in whole words of its own keeps its
//! type, and the rest becomes runs of words. Those are atomic where they can be written, since two
//! invocations may write neighbouring bytes.

use ferroshade_syntax::ast::Span;
use ferroshade_syntax::name::{Map, Set, intern};

use crate::ir::{Contents, GlobalId, Module, Space, Type, TypeId, Types};

pub const WORD_BYTES: u64 = 4;

/// Gives each such global its type, but for the `excepted`, in which each integer gets a word. Gives
/// the globals that have changed, with their new types.
pub fn declare(
    module: &mut Module,
    excepted: &Set<GlobalId>,
) -> Result<Map<GlobalId, TypeId>, (Span, String)> {
    let mut packed = Map::default();
    for (id, global) in (0..).zip(&mut module.globals) {
        let is_memory = !matches!(global.space, Space::Constant(_));
        if !is_memory || !module.types.contents(global.ty).narrow || excepted.contains(&id) {
            continue;
        }
        let word = match global.space.is_writable() {
            true => module.types.add(Type::Atomic(TypeId::U32)),
            false => TypeId::U32,
        };
        let message = "an 8- or 16-bit integer cannot share a word with the end of a `Vec3h`; put another field between them, or use a `Vec4h`";
        global.ty = stored(&mut module.types, global.ty, word)
            .ok_or_else(|| (global.span, message.to_owned()))?;
        packed.insert(id, global.ty);
    }
    Ok(packed)
}

/// Members of a struct that become one member of its stored form.
pub struct Group {
    pub members: std::ops::Range<u32>,
    /// They share words, and so are a run.
    pub is_run: bool,
}

/// The members of the stored form of the struct `ty`.
pub fn groups(types: &Types, ty: TypeId) -> Vec<Group> {
    let (count, mut groups) = (types.count(ty).unwrap_or(0), Vec::new());
    let mut start = 0;
    for end in
        (1..=count).filter(|&at| at == count || types.offset(ty, at).is_multiple_of(WORD_BYTES))
    {
        let is_narrow = |member| types.contents(types.part(ty, member)).narrow;
        if end - start > 1 && (start..end).any(is_narrow) {
            groups.push(Group {
                members: start..end,
                is_run: true,
            });
        } else {
            groups.extend((start..end).map(|at| Group {
                members: at..at + 1,
                is_run: false,
            }));
        }
        start = end;
    }
    groups
}

/// Whether a `ty` that has its words to itself is stored as one run.
pub fn is_run(types: &Types, ty: TypeId) -> bool {
    types.contents(ty).narrow
        && match *types.get(ty) {
            Type::Array(element, _) => !types.stride(element).is_multiple_of(WORD_BYTES),
            _ => ty.is_scalar(),
        }
}

/// The stored form of a `ty` that has its words to itself.
fn stored(types: &mut Types, ty: TypeId, word: TypeId) -> Option<TypeId> {
    let contents = types.contents(ty);
    let own = match types.get(ty).clone() {
        _ if !contents.narrow => return Some(ty),
        // Nothing else is in its word.
        Type::Scalar(_) => return Some(TypeId::U32),
        _ if is_run(types, ty) => return Some(run(types, &[ty], contents.size, word)),
        Type::Array(element, length) => Type::Array(stored(types, element, word)?, length),
        Type::Struct { name, members, .. } => {
            let mut own = Vec::new();
            for Group {
                members: range,
                is_run,
            } in groups(types, ty)
            {
                let (name, first) = members[range.start as usize];
                if !is_run {
                    own.push((name, stored(types, first, word)?));
                    continue;
                }
                if types.contents(first).align > WORD_BYTES {
                    return None;
                }
                let parts: Vec<TypeId> = range.clone().map(|at| types.part(ty, at)).collect();
                let end =
                    types.offset(ty, range.end - 1) + types.contents(parts[parts.len() - 1]).size;
                let bytes = end - types.offset(ty, range.start);
                own.push((
                    intern(&format!("{name}_on")),
                    run(types, &parts, bytes, word),
                ));
            }
            Type::Struct {
                name: intern(&format!("{name}_packed")),
                members: own,
                is_transient: false,
            }
        }
        other => other,
    };
    Some(types.add(own))
}

/// The words that hold `parts`, which take `bytes`. An immediate may have no array, so there is one
/// only if a part has one.
fn run(types: &mut Types, parts: &[TypeId], bytes: u64, word: TypeId) -> TypeId {
    let count = bytes.div_ceil(WORD_BYTES) as u32;
    let any = |test: fn(Contents) -> bool| parts.iter().any(|&part| test(types.contents(part)));
    let run = match count {
        _ if any(|part| part.runtime_array) => Type::Array(word, None),
        1 => return word,
        _ if any(|part| part.array) => Type::Array(word, Some(count)),
        _ => Type::Struct {
            name: "Words",
            members: vec![("word", word); count as usize],
            is_transient: false,
        },
    };
    types.add(run)
}
