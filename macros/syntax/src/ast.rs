//! The syntax tree: Rust with macros expanded, `cfg` applied and lifetimes dropped.
//!
//! Unlike syn's tree it can cross threads and be [encoded](crate::codec). What a shader cannot
//! contain is kept as a `Refused` node with the message to show, so that it is reported only if
//! the code around it is checked.

#![allow(missing_docs, reason = "fields are named as in the Rust reference")]

use std::sync::Arc;

use crate::codec::{Codec, Lazy, Reader, put_number};
use crate::marks::Mark;
use crate::name::Name;
use crate::vocabulary::{Bits, Intrinsic, TypeIntrinsic};

/// The first segment of paths that we generate into the stand-in for `core`.
pub const CORE: Name = "$core";

/// What `$crate` becomes, with the id of the macro's crate behind it.
pub const CRATE: Name = "__crate_";

/// What the name in `extern crate` is imported as a path with.
pub const EXTERN: Name = "__extern_";

/// Starts the name of the function that `instantiate!` writes for an instance, whose body names the
/// entry point with its arguments.
pub const INSTANCE: Name = "__instance_";

/// The name of the member that stands for all those of an impl that cannot be seen.
pub const ANY_MEMBER: Name = "*";

/// The first and last token of a piece of source. In a macro's own tokens they are positions in a
/// table kept outside the tree, and in a file they count bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub first: u32,
    pub last: u32,
}

impl Span {
    /// The span of library code, which has no tokens in the user's build.
    pub const NONE: Span = Span { first: 0, last: 0 };

    /// The span of the one token at `position`.
    pub fn at(position: u32) -> Span {
        Span {
            first: position,
            last: position,
        }
    }

    /// From the start of this span to the end of `end`.
    pub fn to(self, end: Span) -> Span {
        Span {
            first: self.first,
            last: end.last,
        }
    }

    /// Whether `inner` starts within this span.
    pub fn contains(self, inner: Span) -> bool {
        (self.first..=self.last).contains(&inner.first)
    }

    /// Whether this is [`Span::NONE`].
    pub fn is_none(self) -> bool {
        self.first == 0
    }
}

impl Codec for Span {
    fn encode(&self, out: &mut String) {
        put_number(self.first as u64, out);
        if self.first != 0 {
            put_number(self.last as u64, out);
        }
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        match input.number() as u32 {
            0 => Span::NONE,
            first => Span {
                first: first + input.first_span,
                last: input.number() as u32 + input.first_span,
            },
        }
    }
}

crate::encodable! {
    /// A name where it is written.
    #[derive(Clone, Copy)]
    pub struct Ident {
        pub name: Name,
        /// For a variable or label, the context that our expansions gave it (low half) and the one
        /// that rustc's did (high half). It is zero if no macro wrote it.
        pub hygiene: u64,
        pub span: Span,
    }

    /// An item of a module, block, trait or impl.
    pub struct Item {
        /// For an impl, the last name in its trait's path, or else in its type's.
        pub name: Name,
        pub span: Span,
        /// Holds every span within it.
        pub extent: Span,
        pub vis: Vis,
        pub tag: Tag,
        /// Whether it has `#[shader]`.
        pub is_marked: bool,
        /// Whether a block within it has an impl, which holds outside that block too.
        pub has_inner_impls: bool,
        pub kind: Lazy<ItemKind>,
    }

    /// Who may name an item or field.
    #[derive(Clone, Copy, PartialEq)]
    pub enum Vis {
        Private,
        Public,
        /// `pub(scope)`
        Restricted { scope: Name },
    }

    /// What kind of item it is, known without decoding the rest.
    #[derive(Clone, Copy, PartialEq)]
    pub enum Tag {
        Fn,
        Const,
        /// A struct with named fields.
        Struct,
        /// A tuple or unit struct, whose name is also a value.
        TupleStruct,
        Enum,
        Alias,
        Trait,
        InherentImpl,
        TraitImpl,
        Mod,
        Use,
        Glob,
        RefusedValue,
        RefusedType,
        /// A `macro_rules!` of a source file.
        Macro,
        /// A call of a macro among the items of a source file.
        Call,
    }

    /// The contents of an item.
    pub enum ItemKind {
        Fn { function: Function },
        Const { ty: Type, value: Option<Expr> },
        Adt { adt: Adt },
        /// A type alias or an associated type.
        Alias { generics: Generics, bounds: Vec<Path>, ty: Option<Type> },
        /// Supertraits are among the predicates, as bounds on `Self`.
        Trait { generics: Generics, items: Vec<Item> },
        Impl { generics: Generics, of_trait: Option<Path>, self_ty: Type, items: Vec<Item> },
        Mod { items: Vec<Item> },
        Use { path: Path },
        /// The [text](crate::text) of its rules.
        Macro { rules: Name },
        Refused { message: Name },
    }

    /// A function or method. `self` is an ordinary first parameter.
    pub struct Function {
        pub attrs: Vec<Attr>,
        pub intrinsic: Option<Intrinsic>,
        pub always_inline: bool,
        pub never_inline: bool,
        pub has_self: bool,
        pub is_unsafe: bool,
        /// Whether a macro or a derive wrote it.
        pub is_expanded: bool,
        pub generics: Generics,
        pub params: Vec<Param>,
        pub output: Option<Type>,
        pub body: Option<Lazy<Expr>>,
    }

    /// A parameter of a function or closure.
    pub struct Param {
        pub attrs: Vec<Attr>,
        pub pat: Pat,
        pub ty: Type,
    }

    /// One of our attributes.
    pub struct Attr {
        pub mark: Mark,
        pub args: Vec<Expr>,
        pub span: Span,
    }

    /// A struct, which has one variant, or an enum.
    pub struct Adt {
        pub attrs: Vec<Attr>,
        /// The kind of WGSL type that a library type stands for, and its text if it has one.
        pub intrinsic: Option<TypeIntrinsic>,
        /// The integer type that `#[repr]` names, or nothing.
        pub repr: Name,
        /// The name of each entry of its `#[repr]`s.
        pub reprs: Vec<Name>,
        /// Which of std's traits it derives.
        pub derives: Vec<Name>,
        /// Whether it has a derive of another crate's, which may write anything.
        pub has_unknown_derive: bool,
        pub generics: Generics,
        pub variants: Vec<Variant>,
    }

    /// The fields of a struct, or a variant of an enum.
    pub struct Variant {
        pub ident: Ident,
        pub shape: Shape,
        pub fields: Vec<Field>,
        pub discriminant: Option<Expr>,
    }

    /// How the fields of a variant are written.
    #[derive(Clone, Copy, PartialEq)]
    pub enum Shape {
        Unit,
        Tuple,
        Named,
    }

    /// A field. Those of a tuple are named by their digits.
    pub struct Field {
        pub attrs: Vec<Attr>,
        pub vis: Vis,
        pub ident: Ident,
        pub ty: Type,
    }

    /// Type and const parameters, with every bound on them. Each `impl Trait` among a function's
    /// parameters is a further type parameter.
    #[derive(Clone, Default)]
    pub struct Generics {
        pub params: Vec<GenericParam>,
        pub predicates: Vec<(Type, Vec<Path>)>,
    }

    /// A type parameter, or a const parameter if it has a type.
    #[derive(Clone)]
    pub struct GenericParam {
        pub name: Name,
        pub ty: Option<Type>,
        pub default: Option<Type>,
        /// It is declared `?Sized`.
        pub may_be_unsized: bool,
    }

    /// A path. In `<T as a::Trait>::f`, `qualified` is `T` and `trait_length` is 2.
    #[derive(Clone)]
    pub struct Path {
        pub qualified: Option<Box<Type>>,
        pub trait_length: u32,
        pub is_absolute: bool,
        pub segments: Vec<Segment>,
        pub span: Span,
    }

    /// One name of a path. `Fn(A) -> B` is held as `Fn<(A,), Output = B>`, and `Item: Bound` as
    /// `Item = impl Bound`.
    #[derive(Clone)]
    pub struct Segment {
        pub ident: Ident,
        pub args: Vec<Type>,
        pub bindings: Vec<(Ident, Type)>,
    }

    /// A type, or a constant where a generic argument is expected.
    #[derive(Clone)]
    pub struct Type {
        pub kind: TypeKind,
        pub span: Span,
    }

    /// The forms of [`Type`].
    #[derive(Clone)]
    pub enum TypeKind {
        Path { path: Path },
        Ref { mutable: bool, target: Box<Type> },
        Array { element: Box<Type>, length: Box<Type> },
        Slice { element: Box<Type> },
        Tuple { fields: Vec<Type> },
        Impl { bounds: Vec<Path> },
        /// `fn(..) -> output`, with the inputs as a tuple.
        Pointer { inputs: Box<Type>, output: Box<Type> },
        Const { value: Arc<Expr> },
        Infer,
        Never,
        Refused { message: Name },
    }

    /// An expression.
    pub struct Expr {
        pub kind: ExprKind,
        pub span: Span,
    }

    /// The forms of [`Expr`]. Ranges are struct literals or calls by now.
    pub enum ExprKind {
        /// `suffix` is empty if there is none. A character is its code, with the suffix `char`.
        Int { value: Bits, suffix: Name },
        /// The bits of the nearest `f32` and `f64`.
        Float { single: u32, double: u64, ty: FloatType },
        Bool { value: bool },
        Str { text: Name },
        Path { path: Path },
        Unary { op: UnaryOp, operand: Box<Expr> },
        Borrow { mutable: bool, place: Box<Expr> },
        Binary { op: BinaryOp, left: Box<Expr>, right: Box<Expr> },
        Assign { op: Option<BinaryOp>, place: Box<Expr>, value: Box<Expr> },
        Cast { value: Box<Expr>, ty: Box<Type> },
        Call { callee: Box<Expr>, args: Vec<Expr> },
        Method { receiver: Box<Expr>, method: Box<Segment>, args: Vec<Expr> },
        Field { base: Box<Expr>, field: Ident },
        Index { base: Box<Expr>, index: Box<Expr> },
        Tuple { fields: Vec<Expr> },
        Array { elements: Vec<Expr> },
        Repeat { element: Box<Expr>, length: Box<Type> },
        Struct { path: Path, fields: Vec<(Ident, Expr)>, base: Option<Box<Expr>> },
        Block { label: Option<Ident>, items: Option<Arc<Vec<Item>>>, stmts: Vec<Stmt>, tail: Option<Box<Expr>> },
        If { condition: Box<Expr>, then: Box<Expr>, otherwise: Option<Box<Expr>> },
        Let { pat: Box<Pat>, value: Box<Expr> },
        Match { scrutinee: Box<Expr>, arms: Vec<Arm> },
        /// `loop`, or `while` if there is a condition.
        Loop { label: Option<Ident>, condition: Option<Box<Expr>>, body: Box<Expr> },
        For { label: Option<Ident>, pat: Box<Pat>, source: Box<Expr>, body: Box<Expr> },
        Break { label: Option<Ident>, value: Option<Box<Expr>> },
        Continue { label: Option<Ident> },
        Return { value: Option<Box<Expr>> },
        Try { operand: Box<Expr> },
        Closure { moves: bool, params: Vec<Param>, output: Box<Type>, body: Box<Expr> },
        /// `const { .. }`
        Const { block: Box<Expr> },
        /// A macro of std's that prints or panics.
        Report { report: Box<Report> },
        /// In a library, code that panics as the user's would, where the user has called it.
        Checked { inner: Box<Expr> },
        /// What a panic or a print would format. Only a checked shader runs it. It spans all of its parts.
        Message { parts: Vec<Expr> },
        Refused { message: Name },
    }

    /// What a float literal says of its type.
    #[derive(Clone, Copy, PartialEq)]
    pub enum FloatType {
        Single,
        Double,
        /// It has no suffix, so it is an `f64` unless its use says otherwise.
        Open,
        /// It has no suffix and is in marked code, so it is an `f32` unless it has to be an `f64`.
        Pinned,
    }

    /// An operator with one operand.
    #[derive(Clone, Copy, PartialEq)]
    pub enum UnaryOp {
        Neg,
        Not,
        Deref,
        /// The discriminant of an enum, for derived comparisons.
        Discriminant,
    }

    /// An operator with two operands.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum BinaryOp {
        Add, Sub, Mul, Div, Rem, BitAnd, BitOr, BitXor, Shl, Shr, Eq, Ne, Lt, Le, Gt, Ge, And, Or,
    }

    /// An arm of a `match`.
    pub struct Arm {
        pub pat: Pat,
        pub guard: Option<Expr>,
        pub body: Expr,
    }

    /// A statement.
    pub enum Stmt {
        Let { pat: Pat, ty: Option<Type>, value: Option<Expr>, otherwise: Option<Box<Expr>> },
        Expr { expr: Expr },
        /// Where a `macro_rules!` stood: its expansions see the variables that are in scope here.
        /// It has the contexts of those expansions in rising order, each with the one that it came from.
        Macro { contexts: Arc<Vec<(u32, u32)>> },
    }

    /// A call of `println!`, `assert!` or their kin.
    pub struct Report {
        pub sink: Sink,
        /// What is always evaluated: what is asserted, written to or dumped, and the arguments of a
        /// print, borrowed.
        pub operands: Vec<Expr>,
        /// It is kept only where checked shaders are wanted.
        pub format: Name,
        /// The name of each argument of the format, which is empty if it has none.
        pub names: Vec<Name>,
        /// The hygiene of the variables that the format names.
        pub hygiene: u64,
        /// An [`ExprKind::Message`]. Unless they are operands, its parts start with the arguments.
        pub message: Option<Expr>,
    }

    /// Where a [`Report`] goes, and when.
    #[derive(Clone, Copy, PartialEq)]
    pub enum Sink {
        Stdout,
        Stderr,
        /// `dbg!` of at most one value.
        Dump,
        /// `write!`
        Formatter,
        Panic,
        /// A panic, unless its operand holds.
        Assert,
        /// A panic, unless its two operands compare so.
        Compare { op: BinaryOp },
    }

    /// A pattern.
    pub struct Pat {
        pub kind: PatKind,
        pub span: Span,
    }

    /// The forms of [`Pat`].
    pub enum PatKind {
        Wild,
        Rest,
        /// A binding, unless the name turns out to be a constant or a unit variant.
        Name { ident: Ident, by_ref: bool, mutable: bool, inner: Option<Box<Pat>> },
        /// A literal or a path.
        Value { value: Box<Expr> },
        Range { start: Option<Box<Expr>>, end: Option<Box<Expr>>, inclusive: bool },
        Ref { inner: Box<Pat> },
        Tuple { fields: Vec<Pat> },
        TupleStruct { path: Path, fields: Vec<Pat> },
        Struct { path: Path, fields: Vec<(Ident, Pat)> },
        Slice { elements: Vec<Pat> },
        Or { cases: Vec<Pat> },
        Refused { message: Name },
    }
}

impl<T: Codec> Codec for Arc<T> {
    fn encode(&self, out: &mut String) {
        T::encode(self, out);
    }

    fn decode(input: &mut Reader<'_>) -> Self {
        Arc::new(T::decode(input))
    }
}

impl Expr {
    /// Calls `visit` with each expression directly within this one, but for those in types and patterns.
    pub fn for_each_part<'a>(&'a self, visit: &mut dyn FnMut(&'a Expr)) {
        use ExprKind::*;
        let boxed = |part: &'a Option<Box<Expr>>| part.as_deref();
        let parts: Vec<&Expr> = match &self.kind {
            Int { .. } | Float { .. } | Bool { .. } | Str { .. } | Path { .. } => return,
            Continue { .. } | Message { .. } | Refused { .. } => return,
            Report { report } => report.operands.iter().collect(),
            Unary { operand: a, .. }
            | Borrow { place: a, .. }
            | Cast { value: a, .. }
            | Field { base: a, .. }
            | Repeat { element: a, .. }
            | Let { value: a, .. }
            | Try { operand: a }
            | Closure { body: a, .. }
            | Checked { inner: a }
            | Const { block: a } => return visit(a),
            Binary {
                left: a, right: b, ..
            }
            | Assign {
                place: a, value: b, ..
            }
            | Index { base: a, index: b }
            | For {
                source: a, body: b, ..
            } => vec![a, b],
            Call { callee: a, args }
            | Method {
                receiver: a, args, ..
            } => [&**a].into_iter().chain(args).collect(),
            Tuple { fields: all } | Array { elements: all } => all.iter().collect(),
            Struct { fields, base, .. } => fields.iter().map(|f| &f.1).chain(boxed(base)).collect(),
            Block { stmts, tail, .. } => {
                let parts = stmts.iter().flat_map(|stmt| match stmt {
                    Stmt::Let {
                        value, otherwise, ..
                    } => [value.as_ref(), boxed(otherwise)],
                    Stmt::Expr { expr } => [Some(expr), None],
                    Stmt::Macro { .. } => [None, None],
                });
                parts.chain([boxed(tail)]).flatten().collect()
            }
            If {
                condition,
                then,
                otherwise,
            } => [&**condition, then]
                .into_iter()
                .chain(boxed(otherwise))
                .collect(),
            Match { scrutinee, arms } => {
                let parts = arms
                    .iter()
                    .flat_map(|arm| arm.guard.iter().chain([&arm.body]));
                [&**scrutinee].into_iter().chain(parts).collect()
            }
            Loop {
                condition, body, ..
            } => boxed(condition).into_iter().chain([&**body]).collect(),
            Break { value, .. } | Return { value } => boxed(value).into_iter().collect(),
        };
        parts.into_iter().for_each(visit);
    }
}

impl BinaryOp {
    /// Whether it is one of the six comparisons.
    pub fn is_comparison(self) -> bool {
        matches!(
            self,
            Self::Eq | Self::Ne | Self::Lt | Self::Le | Self::Gt | Self::Ge
        )
    }

    /// Whether it is `<<` or `>>`.
    pub fn is_shift(self) -> bool {
        matches!(self, Self::Shl | Self::Shr)
    }

    /// How it is written, in Rust and in WGSL.
    pub fn symbol(self) -> Name {
        #[rustfmt::skip]
        const SYMBOLS: [Name; 18] = [
            "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>", "==", "!=", "<", "<=", ">", ">=",
            "&&", "||",
        ];
        SYMBOLS[self as usize]
    }
}

impl Path {
    /// The one plain name that the path consists of, if so.
    pub fn as_ident(&self) -> Option<&Ident> {
        match self.segments.as_slice() {
            [only] if self.qualified.is_none() && !self.is_absolute && only.args.is_empty() => {
                Some(&only.ident)
            }
            _ => None,
        }
    }
}
