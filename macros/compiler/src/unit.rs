//! What one `#[shader]` attribute knows, in the form in which it reaches the others.

use ferroshade_syntax::ast::Item;
use ferroshade_syntax::name::Name;

ferroshade_syntax::encodable! {
    /// The code under one `#[shader]`.
    pub struct Unit {
        /// Tells it from every other unit, and is part of the names of its hidden macros.
        pub id: Name,
        pub crate_name: Name,
        /// The name under which that crate depends on Ferroshade.
        pub ferroshade: Name,
        pub items: Vec<Item>,
        pub has_cpu_only: bool,
        pub surroundings: Surroundings,
    }

    /// What the source file tells of the place where a unit stands.
    #[derive(Default)]
    pub struct Surroundings {
        pub hints: Vec<Hint>,
        /// The unit is known to stand directly in a module, and not in a block.
        pub is_in_module: bool,
        /// No glob or macro can bring in a marked item that `hints` lack.
        pub is_complete: bool,
        /// The functions that lead back to the unit's own, which calls them.
        pub recursive: Vec<Name>,
    }

    /// What a name outside the unit appears to be, going by the source file around it.
    #[derive(Clone)]
    pub struct Hint {
        /// The name, or `*` for a glob import.
        pub name: Name,
        /// Its path in std or Ferroshade; empty for an item of the user's.
        pub path: Vec<Name>,
        /// The path of the user's enum, if this imports variants.
        pub of_enum: Vec<Name>,
        /// It is defined there, and plainly lacks `#[shader]`.
        pub is_unmarked: bool,
    }

    /// What rustc found that a path out of a unit leads to.
    #[derive(Clone, PartialEq)]
    pub struct Link {
        /// The id of the unit in which the path is written.
        pub from: Name,
        /// The key by which the resolver knows the path.
        pub path: Name,
        /// The id of the unit that it leads to.
        pub to: Name,
        /// The position of the item there, module by module.
        pub position: Vec<u32>,
    }
}

impl Unit {
    /// A unit with no crate around it.
    pub fn alone(items: Vec<Item>, has_cpu_only: bool) -> Unit {
        Unit {
            id: "",
            crate_name: "",
            ferroshade: "ferroshade",
            items,
            has_cpu_only,
            surroundings: Surroundings::default(),
        }
    }
}
