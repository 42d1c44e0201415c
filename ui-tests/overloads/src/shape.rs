//! The types of arguments and results, and how they travel through buffers of `Vec4u`.

use crate::join;

/// A scalar, vector or matrix. In a buffer each column takes one `Vec4u`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Shape {
    pub scalar: &'static str,
    pub columns: usize,
    pub rows: usize,
}

impl Shape {
    pub fn new(scalar: &str, columns: usize, rows: usize) -> Self {
        let known = ["f32", "f16", "i32", "u32", "bool"]
            .into_iter()
            .find(|known| *known == scalar);
        Self {
            scalar: known.unwrap_or_else(|| panic!("`{scalar}` is not a scalar")),
            columns,
            rows,
        }
    }

    /// Reads `f32`, `vec3<f32>` or `mat2x3<f32>`.
    pub fn from_wgsl(text: &str) -> Self {
        let Some((head, scalar)) = text.trim_end_matches('>').split_once('<') else {
            return Self::new(text, 1, 1);
        };
        let digits: Vec<_> = head
            .chars()
            .filter_map(|c| Some(c.to_digit(10)? as usize))
            .collect();
        match digits[..] {
            [columns, rows] => Self::new(scalar, columns, rows),
            _ => Self::new(scalar, 1, digits[0]),
        }
    }

    pub fn column(self) -> Self {
        Self { columns: 1, ..self }
    }

    pub fn rust(self) -> String {
        let suffix = if self.scalar == "f16" {
            "h"
        } else {
            &self.scalar[..1]
        };
        match (self.columns, self.rows) {
            (1, 1) => self.scalar.to_owned(),
            (1, rows) => format!("Vec{rows}{suffix}"),
            (columns, rows) => format!("Mat{columns}x{rows}{suffix}"),
        }
    }

    /// This shape as a value of the test's own `Shape`.
    pub fn model(self) -> String {
        let Self {
            scalar,
            columns,
            rows,
        } = self;
        format!(
            "Shape::new(Scalar::{}{}, {columns}, {rows})",
            scalar[..1].to_uppercase(),
            &scalar[1..]
        )
    }

    /// An expression that reads a value from the slots of `input` from `base + slot` on.
    pub fn read(self, base: &str, slot: usize) -> String {
        let name = self.column().rust().to_lowercase();
        let columns = join(slot..slot + self.columns, |slot| {
            format!("read_{name}(input[{base}{slot}])")
        });
        if self.columns == 1 {
            columns
        } else {
            format!("mat{}x{}({columns})", self.columns, self.rows)
        }
    }

    /// Statements that write `value` to the slots of `output` from `to + slot` on.
    pub fn write(self, value: &str, slot: usize) -> String {
        let name = self.column().rust().to_lowercase();
        if self.columns == 1 {
            return format!("output[to + {slot}] = write_{name}({value});");
        }
        let column = |i| format!("output[to + {}] = write_{name}(matrix[{i}]);", slot + i);
        format!(
            "let matrix: {} = {value}; {}",
            self.rust(),
            (0..self.columns).map(column).collect::<String>()
        )
    }

    /// The two functions that [`read`](Self::read) and [`write`](Self::write) call for a column.
    ///
    /// An `f16` travels as the `f32` of the same value.
    pub fn helpers(self) -> String {
        let (decode, encode) = match self.scalar {
            "f32" => ("f32::from_bits($)", "$.to_bits()"),
            "f16" => ("f16::from_f32(f32::from_bits($))", "$.to_f32().to_bits()"),
            "i32" => ("$ as i32", "$ as u32"),
            "u32" => ("$", "$"),
            _ => ("$ != 0", "$ as u32"),
        };
        let (rust, rows) = (self.rust(), self.rows);
        let fields = ["x", "y", "z", "w"];
        let decoded = join(&fields[..rows], |field| {
            decode.replace('$', &format!("slot.{field}"))
        });
        let decoded = if rows == 1 {
            decoded
        } else {
            format!("vec{rows}({decoded})")
        };
        let encoded = join(0..4, |i| match i {
            _ if i >= rows => "0".to_owned(),
            _ if rows == 1 => encode.replace('$', "value"),
            _ => encode.replace('$', &format!("value.{}", fields[i])),
        });
        let name = rust.to_lowercase();
        format!(
            "fn read_{name}(slot: Vec4u) -> {rust} {{ {decoded} }}
             fn write_{name}(value: {rust}) -> Vec4u {{ vec4({encoded}) }}"
        )
    }
}
