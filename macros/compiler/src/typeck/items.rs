//! What the declaration of an item says: its generics, bounds, signature and fields.

use std::rc::Rc;

use ferroshade_syntax::ast::{self, GenericParam, ItemKind, Tag};
use ferroshade_syntax::name::{Map, Name};

use super::{Args, Context, Head, Predicate, Program, Scalar, Ty};
use crate::resolve::DefId;

/// The types of a function, or of a constant as its output.
pub struct Signature {
    pub inputs: Vec<Ty>,
    pub output: Ty,
    /// The bounds of each `impl Trait` in the output.
    pub opaques: Vec<Vec<Predicate>>,
}

/// The types of a function's parameters. Every caller names the function that it passes as a
/// `fn(..)`, so each of those is a further generic parameter, with these bounds.
#[derive(Default)]
struct Inputs {
    types: Vec<Ty>,
    pointers: usize,
    bounds: Vec<Predicate>,
}

#[derive(Default)]
pub(super) struct Cache {
    signatures: Map<DefId, Rc<Signature>>,
    predicates: Map<DefId, Rc<[Predicate]>>,
    bounds: Map<DefId, Rc<[Predicate]>>,
    fields: Map<DefId, Rc<[Vec<Ty>]>>,
    /// `None` while it is being worked out.
    aliases: Map<DefId, Option<Ty>>,
    inputs: Map<DefId, Rc<Inputs>>,
}

impl<'a> Program<'a> {
    pub fn context(&self, def: DefId) -> Context {
        Context {
            scope: self.names.def(def).scope,
            owner: def,
            takes_pointers: false,
        }
    }

    pub fn function(&self, def: DefId) -> Option<&'a ast::Function> {
        if let ItemKind::Fn { function } = self.names.kind(def) {
            Some(function)
        } else {
            None
        }
    }

    pub fn adt(&self, def: DefId) -> &'a ast::Adt {
        match self.names.kind(def) {
            ItemKind::Adt { adt } => adt,
            _ => unreachable!("only a struct or an enum is the head of an ADT"),
        }
    }

    pub(super) fn written_generics(&self, def: DefId) -> Option<&'a ast::Generics> {
        match self.names.kind(def) {
            ItemKind::Fn { function } => Some(&function.generics),
            ItemKind::Adt { adt } => Some(&adt.generics),
            ItemKind::Alias { generics, .. }
            | ItemKind::Trait { generics, .. }
            | ItemKind::Impl { generics, .. } => Some(generics),
            _ => None,
        }
    }

    /// The parameters that `def` itself declares, and the position of the first. Those of its
    /// parent, and the `Self` of a trait, come before them.
    pub(super) fn own_params(&self, def: DefId) -> (usize, &'a [GenericParam]) {
        let first = match self.names.def(def).parent {
            Some(parent) => self.param_count(parent),
            None => usize::from(self.names.def(def).item.tag == Tag::Trait),
        };
        (
            first,
            self.written_generics(def)
                .map_or(&[], |generics| &generics.params),
        )
    }

    /// How many generic parameters `def` declares, with those of its parent.
    pub fn param_count(&self, def: DefId) -> usize {
        let (first, own) = self.own_params(def);
        first + own.len()
    }

    /// How many generic parameters `def` has beyond those, for the function pointers that it takes.
    pub fn pointer_count(&mut self, def: DefId) -> usize {
        match self.names.def(def).item.tag == Tag::Fn && !self.names.is_library(def) {
            true => self.inputs(def).pointers,
            false => 0,
        }
    }

    /// Whether the function `def` has generic parameters that no path can give an argument for.
    pub fn has_unnamed_params(&mut self, def: DefId) -> bool {
        let mut own = self.own_params(def).1.iter();
        own.any(|param| param.name.starts_with("impl ")) || self.pointer_count(def) > 0
    }

    fn inputs(&mut self, def: DefId) -> Rc<Inputs> {
        if let Some(known) = self.items.inputs.get(&def) {
            return known.clone();
        }
        // A constant among the types that calls the function, which rustc refuses, finds this.
        self.items.inputs.insert(def, Rc::default());
        let context = Context {
            takes_pointers: true,
            ..self.context(def)
        };
        let mut inputs = Inputs::default();
        for param in self
            .function(def)
            .iter()
            .flat_map(|function| &function.params)
        {
            let ty = self.written(context, &param.ty);
            let ty = self.without_pointers(def, ty, &mut inputs);
            inputs.types.push(ty);
        }
        let inputs = Rc::new(inputs);
        self.items.inputs.insert(def, inputs.clone());
        inputs
    }

    fn without_pointers(&mut self, def: DefId, ty: Ty, inputs: &mut Inputs) -> Ty {
        if !self.has_pointer(&ty) {
            return ty;
        }
        let args = ty
            .args
            .map(|arg| self.without_pointers(def, arg.clone(), inputs));
        if ty.head != Head::Adt(self.language_item("ops::Pointer")) {
            return Ty::new(ty.head, args);
        }
        let param = Ty::plain(Head::Param(
            (self.param_count(def) + inputs.pointers) as u32,
        ));
        let call: Args = vec![param.clone(), args[0].clone()].into();
        inputs.pointers += 1;
        inputs.bounds.extend([
            Predicate::Holds(self.language_item("ops::Fn"), call.clone()),
            Predicate::Equals(
                self.language_item("ops::FnOnce::Output"),
                call,
                args[1].clone(),
            ),
            Predicate::Holds(
                self.language_item("marker::Copy"),
                vec![param.clone()].into(),
            ),
        ]);
        param
    }

    /// Whether a `fn(..)` is among the parts of `ty`.
    pub(super) fn has_pointer(&self, ty: &Ty) -> bool {
        let is_pointer =
            |def| self.names.def(def).item.name == "Pointer" && self.names.is_library(def);
        ty.any(&|head| matches!(head, Head::Adt(def) if is_pointer(def)))
    }

    /// The position and declaration of the generic parameter that `name` means within `def`.
    pub(super) fn param_named(&self, def: DefId, name: Name) -> Option<(u32, &'a GenericParam)> {
        let (first, own) = self.own_params(def);
        match own.iter().position(|param| param.name == name) {
            Some(position) => Some(((first + position) as u32, &own[position])),
            None => self.param_named(self.names.def(def).parent?, name),
        }
    }

    /// Each generic parameter of `def`, as its own argument.
    pub fn identity(&mut self, def: DefId) -> Args {
        (0..(self.param_count(def) + self.pointer_count(def)) as u32)
            .map(|position| Ty::plain(Head::Param(position)))
            .collect::<Vec<_>>()
            .into()
    }

    /// The bounds that `def` itself declares.
    pub(super) fn predicates(&mut self, def: DefId) -> Rc<[Predicate]> {
        if let Some(known) = self.items.predicates.get(&def) {
            return known.clone();
        }
        let (context, mut all) = (self.context(def), Vec::new());
        for (subject, bounds) in self
            .written_generics(def)
            .iter()
            .flat_map(|generics| &generics.predicates)
        {
            let subject = self.written(context, subject);
            self.bounds(context, &subject, bounds, &mut all, &mut None);
        }
        if self.pointer_count(def) > 0 {
            all.extend(self.inputs(def).bounds.iter().cloned());
        }
        self.items
            .predicates
            .entry(def)
            .or_insert(all.into())
            .clone()
    }

    /// The bounds that a trait declares for its associated type `def`.
    pub(super) fn bounds_of(&mut self, def: DefId) -> Rc<[Predicate]> {
        if let Some(known) = self.items.bounds.get(&def) {
            return known.clone();
        }
        let mut all = Vec::new();
        if let ItemKind::Alias { bounds, .. } = self.names.kind(def) {
            let subject = Ty::new(Head::Assoc(def), self.identity(def));
            self.bounds(self.context(def), &subject, bounds, &mut all, &mut None);
        }
        self.items.bounds.entry(def).or_insert(all.into()).clone()
    }

    /// Adds `predicate` to `all`, with whatever its trait's supertraits imply.
    pub(super) fn elaborate(&mut self, predicate: Predicate, all: &mut Vec<Predicate>) {
        // The limit ends a cycle of supertraits with growing arguments, which rustc refuses.
        if all.contains(&predicate) || all.len() > 1000 {
            return;
        }
        all.push(predicate.clone());
        let Predicate::Holds(def, args) = predicate else {
            return;
        };
        for implied in self.predicates(def).iter() {
            match implied.args()[0].head {
                Head::Param(0) => self.elaborate(implied.substitute(&args), all),
                Head::Assoc(_)
                    if implied.args()[0].args[0].head == Head::Param(0)
                        && args[0].args.is_empty() =>
                {
                    self.elaborate(implied.substitute(&args), all);
                }
                _ => {}
            }
        }
    }

    /// Everything that may be taken for granted within `def`.
    pub(super) fn environment(&mut self, def: DefId) -> Vec<Predicate> {
        let mut all = Vec::new();
        if let Some(parent) = self.names.def(def).parent {
            all = self.environment(parent);
        } else if self.names.def(def).item.tag == Tag::Trait {
            let own = Predicate::Holds(def, self.identity(def));
            self.elaborate(own, &mut all);
        }
        for predicate in self.predicates(def).iter() {
            self.elaborate(predicate.clone(), &mut all);
        }
        all
    }

    pub fn signature(&mut self, def: DefId) -> Rc<Signature> {
        if let Some(known) = self.items.signatures.get(&def) {
            return known.clone();
        }
        let (context, mut opaques) = (self.context(def), Some(Vec::new()));
        let (inputs, output) = match self.names.kind(def) {
            ItemKind::Fn { function } => {
                let inputs = self.inputs(def).types.clone();
                let output = function
                    .output
                    .as_ref()
                    .map(|ty| self.written_with(context, ty, &mut opaques));
                (inputs, output.unwrap_or(Ty::UNIT))
            }
            ItemKind::Const { ty, .. } => (Vec::new(), self.written(context, ty)),
            _ => (Vec::new(), Ty::ERROR),
        };
        let signature = Signature {
            inputs,
            output,
            opaques: opaques.unwrap_or_default(),
        };
        self.items
            .signatures
            .entry(def)
            .or_insert(Rc::new(signature))
            .clone()
    }

    /// The types of the fields of each variant.
    pub fn fields(&mut self, def: DefId) -> Rc<[Vec<Ty>]> {
        if let Some(known) = self.items.fields.get(&def) {
            return known.clone();
        }
        let (context, variants) = (self.context(def), &self.adt(def).variants);
        let of_variant = |variant: &ast::Variant| {
            variant
                .fields
                .iter()
                .map(|field| self.written(context, &field.ty))
                .collect()
        };
        let fields: Vec<Vec<Ty>> = variants.iter().map(of_variant).collect();
        self.items
            .fields
            .entry(def)
            .or_insert(fields.into())
            .clone()
    }

    /// The types of the fields of a tuple, struct or variant, with associated types left as written.
    pub fn fields_of(&mut self, ty: &Ty, variant: u32) -> Vec<Ty> {
        let Head::Adt(def) = ty.head else {
            return ty.args.to_vec();
        };
        let fields = self.fields(def);
        let fields = fields.get(variant as usize).into_iter().flatten();
        fields.map(|field| field.substitute(&ty.args)).collect()
    }

    /// The type that an alias, or an associated type of an impl, stands for.
    pub(super) fn aliased(&mut self, def: DefId) -> Ty {
        let ItemKind::Alias { ty: Some(ty), .. } = self.names.kind(def) else {
            return Ty::ERROR;
        };
        let context = Context {
            takes_pointers: self.names.def(def).parent.is_none(),
            ..self.context(def)
        };
        self.remembered(|this| &mut this.items.aliases, def, context, ty)
    }

    /// The type that `def` writes as `written`, which `cache` keeps.
    pub(super) fn remembered(
        &mut self,
        cache: fn(&mut Self) -> &mut Map<DefId, Option<Ty>>,
        def: DefId,
        context: Context,
        written: &ast::Type,
    ) -> Ty {
        if let Some(known) = cache(self).get(&def).cloned() {
            // It names itself, which rustc refuses, or a constant in it has led to an impl that does.
            self.postponed += u32::from(known.is_none());
            return known.unwrap_or(Ty::ERROR);
        }
        cache(self).insert(def, None);
        let (postponed, ty) = (self.postponed, self.written(context, written));
        match self.postpones_constants && self.postponed > postponed {
            true => cache(self).remove(&def),
            false => cache(self).insert(def, Some(ty.clone())),
        };
        ty
    }

    pub fn discriminant_type(&self, def: DefId) -> Ty {
        Ty::scalar(if self.adt(def).repr.starts_with('u') {
            Scalar::U32
        } else {
            Scalar::I32
        })
    }
}
