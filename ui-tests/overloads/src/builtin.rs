//! Calls of the built-in functions that take no texture.

use crate::batch::{Batch, Call};
use crate::join;
use crate::overload::Overload;
use crate::shape::Shape;
use crate::texture::Texture;

/// One batch for each function.
pub fn batches(rows: &[Overload]) -> Vec<Batch> {
    let mut batches = Vec::new();
    for row in rows {
        let batch = Batch::find(&mut batches, &row.rust_name());
        batch.fragment = row.fragment_only;
        let call = match row.name {
            "arrayLength" => array_length(row),
            "workgroupUniformLoad" => uniform_load(batch, row),
            _ if row.name.ends_with("Barrier") => barrier(batch, row),
            _ if row.category == "atomic" => atomic(batch, row),
            _ => plain(row, &row.rust_name(), batch.calls.len()),
        };
        batch.calls.push(Call {
            rule: row.name.to_owned(),
            rust_name: row.rust_name(),
            label: row.signature.clone(),
            ..call
        });
    }
    batches
}

/// Calls `callee` with values from the input buffer. `seed` varies the constant arguments.
pub fn plain(row: &Overload, callee: &str, seed: usize) -> Call {
    let mut call = Call::default();
    let values = row
        .parameters
        .iter()
        .filter(|(_, ty)| !ty.starts_with("texture_"));
    let arguments = join(values, |(name, ty)| match ty.as_str() {
        "sampler" => "s".to_owned(),
        "sampler_comparison" => "comparison".to_owned(),
        "vec2<i32>" if row.must_be_constant(name) => {
            format!("vec2({}, {})", offset(seed), offset(seed + 3))
        }
        "vec3<i32>" if row.must_be_constant(name) => format!("vec3({}, -8, 7)", offset(seed)),
        _ if row.must_be_constant(name) => format!("{}{ty}", seed / 2 % 4),
        _ => {
            call.inputs.push((name.clone(), Shape::from_wgsl(ty)));
            name.clone()
        }
    });
    let Some(result) = &row.result else {
        return Call {
            statements: format!("{callee}({arguments});"),
            ..call
        };
    };
    let (ty, outputs) = match result.split_once("_result_") {
        Some((function, _)) => {
            let value = call.inputs[0].1;
            let int = Shape {
                scalar: "i32",
                ..value
            };
            let fract = ("result.fract".to_owned(), value);
            if function == "__modf" {
                (
                    format!("ModfResult<{}>", value.rust()),
                    vec![fract, ("result.whole".to_owned(), value)],
                )
            } else {
                (
                    format!("FrexpResult<{}, {}>", value.rust(), int.rust()),
                    vec![fract, ("result.exp".to_owned(), int)],
                )
            }
        }
        None => {
            let shape = Shape::from_wgsl(result);
            (shape.rust(), vec![("result".to_owned(), shape)])
        }
    };
    Call {
        statements: format!("let result: {ty} = {callee}({arguments});"),
        outputs,
        ..call
    }
}

fn offset(seed: usize) -> i32 {
    [-8, 3, -1, 7, 2, -5, 1][seed % 7]
}

fn array_length(row: &Overload) -> Call {
    let array = if row.signature.contains("read_write") {
        "output"
    } else {
        "input"
    };
    Call {
        outputs: vec![(format!("array_length({array})"), Shape::from_wgsl("u32"))],
        ..Call::default()
    }
}

/// Stores `before` in the invocation's own atomic, makes the call, and loads what is left.
fn atomic(batch: &mut Batch, row: &Overload) -> Call {
    batch.atomics = true;
    let scalar = if row.signature.contains("i32") {
        "i32"
    } else {
        "u32"
    };
    let shape = Shape::from_wgsl(scalar);
    let mut array = format!("atomics_{scalar}");
    if row.signature.contains("workgroup") {
        array = format!("shared_{scalar}");
        batch
            .workgroup
            .push((array.clone(), format!("&[Atomic<{scalar}>; 64]")));
    }
    let outputs = match row.result.as_deref() {
        None => vec![],
        Some("i32" | "u32") => vec![("result", shape)],
        Some(_) => vec![
            ("result.old_value", shape),
            ("result.exchanged", Shape::from_wgsl("bool")),
        ],
    };
    let outputs = outputs
        .into_iter()
        .chain([("atomic_load(atomic_ptr)", shape)]);
    let inputs = row.parameters[1..].iter().map(|(name, _)| name.as_str());
    Call {
        inputs: ["before"]
            .into_iter()
            .chain(inputs)
            .map(|name| (name.to_owned(), shape))
            .collect(),
        statements: format!(
            "let atomic_ptr = &{array}[case]; atomic_store(atomic_ptr, before); let result = {}({});",
            row.rust_name(),
            join(&row.parameters, |(name, _)| name.clone()),
        ),
        outputs: outputs
            .map(|(value, shape)| (value.to_owned(), shape))
            .collect(),
        ..Call::default()
    }
}

/// Each invocation writes a value, and after the barrier reads that of another.
fn barrier(batch: &mut Batch, row: &Overload) -> Call {
    let (write, read) = match row.name {
        "workgroupBarrier" => {
            batch
                .workgroup
                .push(("values".to_owned(), "&mut [u32; 64]".to_owned()));
            ("values[case] = a", "values[63 - case]")
        }
        "storageBarrier" => {
            batch.atomics = true;
            (
                "atomic_store(&atomics_u32[case], a)",
                "atomic_load(&atomics_u32[63 - case])",
            )
        }
        _ => {
            batch.texture = Some(Texture::new("texture_storage_1d<r32uint, read_write>"));
            (
                "t.store(case as u32, Vec4u::splat(a))",
                "t.load(63 - case as u32).x",
            )
        }
    };
    let shape = Shape::from_wgsl("u32");
    Call {
        inputs: vec![("a".to_owned(), shape)],
        statements: format!("{write}; {}();", row.rust_name()),
        outputs: vec![(read.to_owned(), shape)],
        ..Call::default()
    }
}

/// One invocation writes a value, and all read it.
fn uniform_load(batch: &mut Batch, row: &Overload) -> Call {
    let pointee = &row.parameters[0].1["ptr<workgroup, ".len()..];
    let pointee = &pointee[..pointee.len() - 1];
    let result = row.result.as_deref().expect("a load has a result");
    let (shape, ty, written, read) = match pointee {
        "S" => (
            Shape::from_wgsl("vec4<u32>"),
            "S".to_owned(),
            "S { a: a.w, b: a.xyz() }",
            "result.b.extend(result.a)",
        ),
        "array<u32, 4>" => (
            Shape::from_wgsl("vec4<u32>"),
            "[u32; 4]".to_owned(),
            "a.to_array()",
            "Vec4u::from_array(result)",
        ),
        _ => (
            Shape::from_wgsl(result),
            Shape::from_wgsl(result).rust(),
            "a",
            "result",
        ),
    };
    let place = format!("shared_{}", batch.workgroup.len());
    let (parameter, write) = if pointee.starts_with("atomic") {
        (
            format!("&Atomic<{ty}>"),
            format!("atomic_store({place}, a)"),
        )
    } else {
        (format!("&mut {ty}"), format!("*{place} = {written}"))
    };
    let statements =
        format!("if case == 37 {{ {write}; }} let result: {ty} = workgroup_uniform_load({place});");
    batch.workgroup.push((place, parameter));
    Call {
        inputs: vec![("a".to_owned(), shape)],
        statements,
        outputs: vec![(read.to_owned(), shape)],
        ..Call::default()
    }
}
