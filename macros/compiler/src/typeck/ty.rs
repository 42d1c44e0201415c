//! Rust's types, each a head applied to arguments.

use std::rc::Rc;

pub use ferroshade_syntax::vocabulary::Scalar;

use crate::resolve::DefId;

/// How many names a type may take to write out. Generic code can double that at every call.
pub const MAX_TYPE_PARTS: usize = 4096;

/// The outermost part of a type, with what its arguments are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Scalar(Scalar),
    /// Text, which is only passed around so that `expect` and the like can be called.
    Str,
    Never,
    /// A struct or enum, and its generic arguments.
    Adt(DefId),
    Tuple,
    /// The element and the length.
    Array,
    Slice,
    /// A reference, mutable or not, and its target.
    Ref(bool),
    /// A function or constant, and the generic arguments of its parent and itself.
    Item(DefId),
    /// The constructor of a tuple variant or tuple struct, and the generic arguments.
    Constructor(DefId, u32),
    /// A closure of a body: its inputs as a tuple, its output, then the body's generic arguments.
    Closure(DefId, u32),
    /// The generic parameter at this position.
    Param(u32),
    /// A const generic argument or an array length.
    Const(i128),
    /// An associated type of a trait, and the arguments of the trait, `Self` first.
    Assoc(DefId),
    /// An `impl Trait` in a function's result, and the function's generic arguments.
    Opaque(DefId, u32),
    /// An inference variable.
    Var(u32),
    /// A `_` that is yet to get its variable.
    Hole,
    /// Stands for what was reported, or is not linked yet, and agrees with every type.
    Error,
}

/// A list of types that is cheap to clone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Args(Option<Rc<[Ty]>>);

impl Args {
    pub const NONE: Args = Args(None);

    /// The arguments with `change` made to each.
    pub fn map(&self, change: impl FnMut(&Ty) -> Ty) -> Args {
        match &self.0 {
            None => Args(None),
            Some(list) => Args(Some(list.iter().map(change).collect())),
        }
    }

    /// The arguments with each generic parameter replaced from `args`.
    pub fn substitute(&self, args: &[Ty]) -> Args {
        self.map(|ty| ty.substitute(args))
    }
}

impl std::ops::Deref for Args {
    type Target = [Ty];

    fn deref(&self) -> &[Ty] {
        match &self.0 {
            Some(list) => list,
            None => &[],
        }
    }
}

impl From<Vec<Ty>> for Args {
    fn from(list: Vec<Ty>) -> Args {
        Args(if list.is_empty() {
            None
        } else {
            Some(list.into())
        })
    }
}

/// A type, or a constant as a generic argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ty {
    pub head: Head,
    pub args: Args,
}

impl Ty {
    pub const ERROR: Ty = Ty::plain(Head::Error);
    pub const UNIT: Ty = Ty::plain(Head::Tuple);
    pub const NEVER: Ty = Ty::plain(Head::Never);
    pub const BOOL: Ty = Ty::scalar(Scalar::Bool);
    pub const USIZE: Ty = Ty::scalar(Scalar::Usize);

    pub const fn plain(head: Head) -> Ty {
        Ty {
            head,
            args: Args::NONE,
        }
    }

    pub const fn scalar(scalar: Scalar) -> Ty {
        Ty::plain(Head::Scalar(scalar))
    }

    pub fn new(head: Head, args: impl Into<Args>) -> Ty {
        Ty {
            head,
            args: args.into(),
        }
    }

    pub fn reference(mutable: bool, target: Ty) -> Ty {
        Ty::new(Head::Ref(mutable), vec![target])
    }

    pub fn array(element: Ty, length: i128) -> Ty {
        Ty::new(Head::Array, vec![element, Ty::plain(Head::Const(length))])
    }

    pub fn is_error(&self) -> bool {
        matches!(self.head, Head::Error)
    }

    pub fn as_scalar(&self) -> Option<Scalar> {
        if let Head::Scalar(scalar) = self.head {
            Some(scalar)
        } else {
            None
        }
    }

    /// The type with each generic parameter replaced from `args`.
    pub fn substitute(&self, args: &[Ty]) -> Ty {
        match self.head {
            Head::Param(position) => args.get(position as usize).cloned().unwrap_or(Ty::ERROR),
            head => Ty {
                head,
                args: self.args.substitute(args),
            },
        }
    }

    /// Whether the type is past the limit. This takes bounded time, however large it is.
    pub fn is_too_large(&self) -> bool {
        fn exceeds(ty: &Ty, parts: &mut usize) -> bool {
            *parts += 1;
            *parts > MAX_TYPE_PARTS || ty.args.iter().any(|arg| exceeds(arg, parts))
        }
        exceeds(self, &mut 0)
    }

    /// The message for a type that is past the limit.
    pub fn too_large() -> String {
        format!(
            "a type here grows past {MAX_TYPE_PARTS} parts, which is the limit; use an array or a struct, and let no generic function call itself"
        )
    }

    /// Whether `test` holds for the head of this type or of any within it.
    pub fn any(&self, test: &impl Fn(Head) -> bool) -> bool {
        if test(self.head) {
            return true;
        }
        let mut rest: &[Ty] = &self.args;
        while let [first, others @ ..] = rest {
            if first.any(test) {
                return true;
            }
            rest = others;
        }
        false
    }
}

/// Something that a bound requires.
#[derive(Clone, PartialEq)]
pub enum Predicate {
    /// The trait is implemented; `Self` is the first argument.
    Holds(DefId, Args),
    /// The associated type, for those arguments of its trait, is this type.
    Equals(DefId, Args, Ty),
}

impl Predicate {
    pub fn args(&self) -> &Args {
        let (Predicate::Holds(_, args) | Predicate::Equals(_, args, _)) = self;
        args
    }

    /// The predicate with `change` made to each type.
    pub fn map(&self, mut change: impl FnMut(&Ty) -> Ty) -> Predicate {
        match self {
            Predicate::Holds(def, args) => Predicate::Holds(*def, args.map(change)),
            Predicate::Equals(def, args, ty) => {
                Predicate::Equals(*def, args.map(&mut change), change(ty))
            }
        }
    }

    pub fn substitute(&self, args: &[Ty]) -> Predicate {
        self.map(|ty| ty.substitute(args))
    }
}
