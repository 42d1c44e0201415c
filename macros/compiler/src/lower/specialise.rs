//! Gives each call a function that is specialised on where its references lead.
//!
//! WGSL can pass only a pointer to a whole local variable. So the callee gets one pointer for each
//! local that it reaches, names globals directly, and takes the indices on the way as parameters.

use ferroshade_syntax::ast::{Span, Tag};
use ferroshade_syntax::marks::Mark;
use ferroshade_syntax::name::{Name, intern};

use super::place::is_whole;
use super::{Frame, Instance, Lowering};
use crate::ir::Mutability::{self, Mutable, Shared};
use crate::ir::{self, Expr, Function, FunctionId, Module, Op, Space, StmtKind, Type, TypeId};
use crate::resolve::DefId;
use crate::typeck::tree::Pat;

/// A struct with arrays in it is passed by value up to this size, which saves specialising on it.
const MAX_COPIED_BYTES: u64 = 128;
const MAX_FUNCTIONS: usize = 20_000;
const MAX_CALL_DEPTH: usize = 512;

/// One specialisation of a function.
pub(super) struct Specialised {
    /// The Rust arguments, expressed in the parameters.
    arguments: Vec<Expr>,
    params: Vec<(TypeId, bool)>,
    /// A constant needs a function that logs nothing.
    is_checked: bool,
    id: FunctionId,
}

/// Splits the arguments of a call into what is passed and what the callee is specialised on.
struct Splitter<'m> {
    module: &'m Module,
    caller: &'m Function,
    callee: Function,
    passed: Vec<Expr>,
    /// The name of the Rust parameter that is being split.
    name: Name,
}

impl Splitter<'_> {
    fn pass(&mut self, name: Name, value: Expr) -> Expr {
        let param = self.callee.temporary(name, value.ty);
        self.callee
            .locals
            .last_mut()
            .into_iter()
            .for_each(|local| local.is_named = true);
        self.passed.push(value);
        param
    }

    fn argument(&mut self, mut value: Expr) -> Expr {
        match value.op {
            _ if value.ty == TypeId::UNIT => return Expr::UNIT,
            _ if !self.module.types.contents(value.ty).pointer => {
                return self.pass(self.name, value);
            }
            Op::Address(mutable) => value.args[0] = self.target(value.args[0].take(), mutable),
            Op::Construct if value.ty == TypeId::SLICE => {
                let is_whole = is_whole(self.module, &value);
                value.args[0] = self.argument(value.args[0].take());
                for (bound, suffix) in value.args[1..]
                    .iter_mut()
                    .zip(["start", "len"])
                    .filter(|_| !is_whole)
                {
                    *bound = self.pass(intern(&format!("{}_{suffix}", self.name)), bound.take());
                }
            }
            _ => value.args = Vec::from_iter(value.args.into_iter().map(|it| self.part(it))),
        }
        value.at(Span::NONE)
    }

    /// A table in a constant that holds references stays where it is, as if it had a place.
    fn part(&mut self, value: Expr) -> Expr {
        let is_constant =
            matches!(value.op, Op::Global(_)) && self.module.constant(&value).is_some();
        match is_constant && self.module.types.is_table(value.ty) {
            true => value.at(Span::NONE),
            false => self.argument(value),
        }
    }

    fn target(&mut self, place: Expr, mutable: Mutability) -> Expr {
        let contents = self.module.types.contents(place.ty);
        let is_shared =
            matches!(place.root().op, Op::Global(id) if self.module.global(id).space.is_writable());
        let is_array = matches!(self.module.types.get(place.ty), Type::Array(..));
        let is_small = !contents.array
            || !is_array && !contents.runtime_array && contents.size <= MAX_COPIED_BYTES;
        // A copy of a struct in a buffer would also load the fields that the callee never reads.
        let is_record = matches!(place.root().op, Op::Global(id) if matches!(self.module.global(id).space, Space::Storage { .. }))
            && matches!(self.module.types.get(place.ty), Type::Struct { .. });
        let is_copied = !place.is_place()
            || mutable == Shared && !is_shared && !is_record && is_small && !contents.handle;
        if is_copied {
            self.argument(place)
        } else {
            self.path(place, mutable, true)
        }
    }

    fn path(&mut self, mut place: Expr, mutable: Mutability, is_whole: bool) -> Expr {
        match place.op {
            Op::Local(local) => {
                let is_same = |passed: &Expr| {
                    matches!(passed.op, Op::Address(_)) && passed.args[0].op == place.op
                };
                let position = self
                    .passed
                    .iter()
                    .position(is_same)
                    .unwrap_or(self.passed.len());
                if position == self.passed.len() {
                    let name = if is_whole {
                        self.name
                    } else {
                        self.caller.locals[local as usize].name
                    };
                    self.pass(name, place.clone());
                    self.callee.locals[position].is_reference = true;
                    self.passed[position] = place.clone().address(Shared);
                }
                if mutable == Mutable {
                    self.passed[position].op = Op::Address(Mutable);
                }
                place.op = Op::Local(position as u32);
            }
            Op::Field(_) | Op::Index | Op::View => {
                place.args[0] = self.path(place.args[0].take(), mutable, false);
                if let Some(index) = place.args.get_mut(1) {
                    *index = self.pass(intern(&format!("{}_index", self.name)), index.take());
                }
            }
            _ => {}
        }
        place
    }
}

impl Lowering<'_, '_> {
    /// Gives the functions that wait for other invocations, and whose one call has become several.
    pub(super) fn specialise_calls(
        &mut self,
        caller: &mut Function,
        pending: &[Instance],
    ) -> Vec<Instance> {
        if pending.is_empty() {
            return Vec::new();
        }
        let (mut body, mut waits) = (std::mem::take(&mut caller.body), vec![0; pending.len()]);
        ir::replace_stmts(&mut body, &mut |mut stmt, out| {
            if let Some(call) = stmt.exprs_mut().last_mut()
                && let Op::Pending(position) = call.op
            {
                self.site = call.span;
                *call = self.specialise(&pending[position as usize], call.take(), caller);
                waits[position as usize] += u32::from(self.module.is_convergent(call));
                if matches!(&stmt.kind, StmtKind::Evaluate(call) if !call.has_effect()) {
                    return;
                }
            }
            out.push(stmt);
        });
        caller.body = body;
        let parted = pending.iter().zip(waits).filter(|(_, copies)| *copies > 1);
        parted.map(|(instance, _)| instance.clone()).collect()
    }

    /// The function for `def`, which is not generic and takes plain values, if it is such a one.
    pub fn plain_function(&mut self, def: DefId) -> Option<FunctionId> {
        self.with_text(|this| this.lower_plain(def))
    }

    pub(super) fn lower_plain(&mut self, def: DefId) -> Option<FunctionId> {
        if self.program.names.def(def).item.tag != Tag::Fn || !self.program.identity(def).is_empty()
        {
            return None;
        }
        self.site = self.program.names.def(def).item.span;
        let signature = self.program.signature(def);
        let mut plain = |ty| {
            let ty = self.program.concrete(ty, &[]);
            let lowered = self.lower_type(&ty);
            let contents = self.module.types.contents(lowered);
            (!contents.pointer && !contents.atomic && !contents.handle).then(|| Expr::zero(lowered))
        };
        let output = plain(&signature.output)?.ty;
        let call = Expr::new(
            Op::Pending(0),
            signature.inputs.iter().map(plain).collect::<Option<_>>()?,
            output,
        );
        match self
            .specialise(&(def, Default::default()), call, &Function::default())
            .op
        {
            Op::Call(id) | Op::Invoke(id) => Some(id),
            _ => None,
        }
    }

    fn specialise(&mut self, instance: &Instance, call: Expr, caller: &Function) -> Expr {
        let Some(body) = self.program.body(instance.0) else {
            self.abandon();
            return Expr::zero(call.ty);
        };
        let mut splitter = Splitter {
            module: &self.module,
            caller,
            callee: Function::default(),
            passed: Vec::new(),
            name: "",
        };
        let mut arguments = Vec::new();
        for (pat, arg) in body.params.iter().zip(call.args) {
            splitter.name = if let Pat::Bind { local, .. } = pat {
                body.locals[*local].name
            } else {
                "argument"
            };
            arguments.push(splitter.argument(arg));
        }
        let Splitter {
            mut callee, passed, ..
        } = splitter;
        let params: Vec<(TypeId, bool)> = callee
            .locals
            .iter()
            .map(|param| (param.ty, param.is_reference))
            .collect();
        let mut known = self.specialised.get(instance).into_iter().flatten();
        let id = match known.find(|known| {
            known.params == params
                && known.arguments == arguments
                && known.is_checked == self.log.is_on
        }) {
            Some(known) => known.id,
            None if self.module.functions.len() >= MAX_FUNCTIONS
                || self.depth >= MAX_CALL_DEPTH =>
            {
                self.refuse(call.span, format!("this needs more than {MAX_FUNCTIONS} instances of functions, or calls more than {MAX_CALL_DEPTH} deep, which are the limits; write a loop instead of generic recursion"));
                return Expr::zero(call.ty);
            }
            None => {
                let id = self.module.functions.len() as FunctionId;
                self.specialised
                    .entry(instance.clone())
                    .or_default()
                    .push(Specialised {
                        arguments: arguments.clone(),
                        params,
                        is_checked: self.log.is_on,
                        id,
                    });
                // A recursive call finds this. Only a constant may go on to run it.
                self.module.functions.push(Function {
                    has_effects: true,
                    touches_memory: true,
                    ..Function::default()
                });
                (callee.params, callee.output) = (callee.locals.len(), call.ty);
                self.module.functions[id as usize] =
                    self.define(instance, callee, arguments, |_, _| {});
                id
            }
        };
        self.failed |= self.module.functions[id as usize].is_broken;
        let op = if self.module.functions[id as usize].has_effects {
            Op::Invoke(id)
        } else {
            Op::Call(id)
        };
        Expr {
            op,
            args: passed,
            ty: call.ty,
            span: call.span,
        }
    }

    /// Lowers `instance` into `function`, which `adapt` may change before it is optimised.
    pub(super) fn define(
        &mut self,
        instance: &Instance,
        mut function: Function,
        arguments: Vec<Expr>,
        adapt: impl FnOnce(&Module, &mut Function),
    ) -> Function {
        let (def, generics) = instance.clone();
        let Some(body) = self.program.body(def) else {
            return function;
        };
        (function.name, function.span) = (
            self.function_name(instance),
            self.program.names.def(def).item.span,
        );
        self.add_rules_off(def, &mut function);
        let (signature, is_library) = (
            self.program.signature(def),
            self.program.names.is_library(def),
        );
        let output = self.program.concrete(&signature.output, &generics);
        let types = signature
            .inputs
            .iter()
            .map(|input| self.program.concrete(input, &generics));
        let arguments = arguments.into_iter().zip(types).collect();
        self.depth += 1;
        let root = body.root;
        let (mut function, _) = self.lower_function(
            function,
            Frame::outermost(body, generics, output, is_library).checked(self.log.is_on, false),
            root,
            arguments,
        );
        self.depth -= 1;
        adapt(&self.module, &mut function);
        self.finish(&mut function);
        function
    }

    pub(super) fn function_name(&mut self, (def, generics): &Instance) -> Name {
        let member = self.program.names.def(*def);
        let Some(parent) = member.parent else {
            return member.item.name;
        };
        let owner = match self.program.names.def(parent).item.tag {
            Tag::Trait => generics[0].clone(),
            _ => self.program.self_type(parent).substitute(generics),
        };
        let owner = self.type_name(&owner);
        intern(&format!(
            "{}_{}",
            owner.split('_').next().unwrap_or_default(),
            member.item.name
        ))
    }

    pub(super) fn add_rules_off(&self, def: DefId, function: &mut Function) {
        for attr in self
            .program
            .function(def)
            .iter()
            .flat_map(|function| &function.attrs)
        {
            if let Mark::DiagnosticOff { rule } = attr.mark
                && !function.rules_off.contains(&rule)
            {
                function.rules_off.push(rule);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::ir::tests::check;

    #[test]
    fn a_callee_gets_the_whole_variable_and_an_index() {
        check!(
            "specialise",
            Adds("bump#1!(&mut pair%2, a%0 & 1u32)"),
            |a, b, _| {
                fn bump(n: &mut u32) {
                    *n += 10;
                }
                let mut pair = [a, b];
                bump(&mut pair[(a & 1) as usize]);
                pair[0] * 100 + pair[1]
            }
        );
    }
}
