//! The state of the walk over one function, and the statements that do not branch.

use naga::diagnostic_filter::{FilterableTriggeringRule as Rule, Severity};
use naga::{
    Binding, BuiltIn, CollectiveOperation, EntryPoint, Expression, FunctionArgument, GatherMode,
    Module, ShaderStage, Span, Statement, TypeInner,
};

use super::control::Target;
use super::graph::{Graph, Node, Scope, Source, Step, Trail, UNIFORM};
use super::summary::{Demand, Input, Need, Output, Summary};
use crate::check::behaviour::Behaviour;
use crate::check::ir::{self, Expr, Root};
use crate::check::survey::{Collective, Program, Survey};

/// Values here leave out their dependence on control flow, which the specification gives to all
/// of them. Control flow only ever gains dependences while a value is in scope, so it is enough to
/// add it where a value is stored, returned or demanded.
pub struct Analysis<'a, 's> {
    pub program: &'a Program<'a>,
    pub survey: &'a Survey<'a>,
    summaries: &'s [Summary<'a>],
    pub graph: Graph<'a>,
    /// The control flow at the current point.
    pub control: Node,
    /// By expression. For a pointer, this is where it points and not what is there.
    pub values: Vec<Node>,
    /// The current contents of the memory behind each parameter, and then of each local variable.
    pub variables: Vec<Node>,
    /// The loops and switches around the current point.
    pub targets: Vec<Target>,
    pub inputs: Vec<(Input, Node)>,
    pub needs: Vec<Need>,
    pub result: Node,
    /// What each pointer parameter points to when the function returns.
    pub contents: Vec<(usize, Node)>,
}

impl<'a, 's> Analysis<'a, 's> {
    pub fn run(
        program: &'a Program<'a>,
        survey: &'a Survey<'a>,
        summaries: &'s [Summary<'a>],
    ) -> Self {
        let function = survey.function;
        let mut this = Self {
            program,
            survey,
            summaries,
            graph: Graph::new(),
            control: UNIFORM,
            values: vec![UNIFORM; function.expressions.len()],
            variables: vec![UNIFORM; function.arguments.len() + function.local_variables.len()],
            targets: Vec::new(),
            inputs: Vec::new(),
            needs: Vec::new(),
            result: UNIFORM,
            contents: Vec::new(),
        };
        this.enter();
        if this.block(&function.body).has(Behaviour::NEXT) {
            this.leave(None);
        }
        this
    }

    fn enter(&mut self) {
        let function = self.survey.function;
        if self.survey.entry.is_none() {
            self.control = self.input(Input::Control);
        }
        for (handle, expression) in function.expressions.iter() {
            // naga puts the parameters first.
            let Expression::FunctionArgument(index) = *expression else {
                break;
            };
            let index = index as usize;
            let parameter = &function.arguments[index];
            self.values[handle.index()] = match self.survey.entry {
                Some(entry) => {
                    let scopes = varies_within(self.program.module, entry, parameter);
                    self.graph
                        .source(Source::Input(parameter.name.as_deref()), scopes)
                }
                None => self.input(Input::Argument(index)),
            };
            if ir::takes_pointer(self.program.module, function, index) {
                self.variables[index] = self.input(Input::Contents(index));
                self.contents.push((index, UNIFORM));
            }
        }
    }

    fn input(&mut self, input: Input) -> Node {
        let node = self.graph.open(UNIFORM);
        self.inputs.push((input, node));
        node
    }

    pub fn leave(&mut self, value: Option<Expr>) {
        if let Some(value) = value {
            let value = self.graph.join(self.values[value.index()], self.control);
            self.result = self.graph.join(self.result, value);
        }
        for (parameter, node) in &mut self.contents {
            *node = self.graph.join(*node, self.variables[*parameter]);
        }
    }

    pub fn plain_statement(&mut self, statement: &Statement, span: Span) {
        if let Some(collective) = Collective::of_statement(statement) {
            self.demand_control(collective, span);
        }
        let (result, value) = match *statement {
            Statement::Emit(ref range) => {
                for handle in range.clone() {
                    let value = self.evaluate(handle);
                    self.values[handle.index()] = self.as_input(handle, value);
                }
                return;
            }
            Statement::Store { pointer, value } => {
                return self.store(pointer, self.values[value.index()]);
            }
            Statement::Call {
                function,
                ref arguments,
                result,
            } => (result, self.call(function.index(), arguments, span)),
            Statement::Atomic { result, .. } => (result, self.builtin_result(span, &Scope::BOTH)),
            Statement::WorkGroupUniformLoad { pointer, result } => {
                self.demand_argument(Collective::Barrier, span, "place", pointer);
                (Some(result), self.values[pointer.index()])
            }
            Statement::SubgroupBallot { result, predicate } => {
                (Some(result), self.shared_in_subgroup(span, predicate))
            }
            Statement::SubgroupCollectiveOperation {
                collective_op: CollectiveOperation::Reduce,
                argument,
                result,
                ..
            }
            | Statement::SubgroupGather {
                mode: GatherMode::BroadcastFirst | GatherMode::Broadcast(_),
                argument,
                result,
            } => (Some(result), self.shared_in_subgroup(span, Some(argument))),
            Statement::SubgroupCollectiveOperation { result, .. } => {
                (Some(result), self.builtin_result(span, &Scope::BOTH))
            }
            Statement::SubgroupGather { mode, result, .. } => {
                match mode {
                    GatherMode::ShuffleUp(delta) | GatherMode::ShuffleDown(delta) => {
                        self.demand_argument(Collective::Subgroup, span, "`delta`", delta);
                    }
                    GatherMode::ShuffleXor(mask) => {
                        self.demand_argument(Collective::Subgroup, span, "`mask`", mask);
                    }
                    _ => {}
                }
                (Some(result), self.builtin_result(span, &Scope::BOTH))
            }
            _ => return,
        };
        if let Some(result) = result {
            self.values[result.index()] = value;
        }
    }

    pub fn builtin_result(&mut self, span: Span, scopes: &[Scope]) -> Node {
        self.graph.source(Source::Builtin(span), scopes)
    }

    /// The result of an operation that gives one value to a whole subgroup. WGSL still takes it to
    /// depend on the argument.
    fn shared_in_subgroup(&mut self, span: Span, argument: Option<Expr>) -> Node {
        let own = self.builtin_result(span, &[Scope::Group]);
        let argument = argument.map_or(UNIFORM, |argument| self.values[argument.index()]);
        self.graph.join(own, argument)
    }

    /// The index in `variables` of what `pointer` points into, and whether it covers all of it.
    pub fn variable(&self, pointer: Expr) -> Option<(usize, bool)> {
        let function = self.survey.function;
        match ir::root(function, pointer)? {
            (Root::Parameter(index), whole) => Some((index, whole)),
            (Root::Local(local), whole) => Some((function.arguments.len() + local.index(), whole)),
            (Root::Global(_), _) => None,
        }
    }

    fn store(&mut self, pointer: Expr, value: Node) {
        let Some((variable, whole)) = self.variable(pointer) else {
            return;
        };
        let mut node = self.graph.join(value, self.control);
        node = self.graph.join(node, self.values[pointer.index()]);
        if !whole {
            node = self.graph.join(node, self.variables[variable]);
        }
        self.variables[variable] = node;
    }

    fn call(&mut self, callee: usize, arguments: &[Expr], span: Span) -> Node {
        let summary = &self.summaries[callee];
        for &(input, demand, trail) in &summary.needs {
            let node = self.passed(input, arguments, trail);
            let node = self.graph.join(node, self.control);
            self.needs.push(Need {
                demand,
                node,
                call: Some(span),
            });
        }
        let result = self.output(&summary.result, arguments);
        // Every output is in terms of the contents before the call, so store none until all are known.
        let written: Vec<_> = summary
            .contents
            .iter()
            .map(|(index, output)| (arguments[*index], self.output(output, arguments)))
            .collect();
        for (pointer, node) in written {
            self.store(pointer, node);
        }
        result
    }

    fn output(&mut self, output: &Output<'a>, arguments: &[Expr]) -> Node {
        let mut node = UNIFORM;
        for &(scope, trail) in &output.varies {
            let source = self.graph.varying(trail, &[scope]);
            node = self.graph.join(node, source);
        }
        for &(input, trail) in &output.inputs {
            let input = self.passed(input, arguments, trail);
            node = self.graph.join(node, input);
        }
        node
    }

    /// What a call gives the callee as `input`, apart from the control flow.
    fn passed(&mut self, input: Input, arguments: &[Expr], trail: Trail<'a>) -> Node {
        let node = match input {
            Input::Control => UNIFORM,
            Input::Argument(index) => self.values[arguments[index].index()],
            Input::Contents(index) => self.load(arguments[index]),
        };
        self.graph.through(trail, node)
    }

    pub fn demand_control(&mut self, collective: Collective, span: Span) {
        self.demand(collective, span, None, self.control);
    }

    fn demand_argument(&mut self, kind: Collective, span: Span, name: &'static str, value: Expr) {
        let at = ir::last_argument(self.program.wgsl, span);
        let trail = Trail::step(Step::Argument(at));
        let node = self.graph.through(trail, self.values[value.index()]);
        self.demand(kind, span, Some(name), node);
    }

    fn demand(
        &mut self,
        collective: Collective,
        span: Span,
        argument: Option<&'static str>,
        node: Node,
    ) {
        if self.is_enforced(collective) {
            self.needs.push(Need {
                demand: Demand {
                    collective,
                    span,
                    argument,
                },
                node,
                call: None,
            });
        }
    }

    /// Whether no `diagnostic` attribute or directive lifts the rule for this function.
    fn is_enforced(&self, collective: Collective) -> bool {
        let mut next = self.survey.function.diagnostic_filter_leaf;
        while let Some(handle) = next {
            let filter = &self.program.module.diagnostic_filters[handle];
            let applies = match (&filter.inner.triggering_rule, collective) {
                (Rule::Standard(_), Collective::Derivative | Collective::Sample) => true,
                (Rule::Unknown(name), Collective::Subgroup) => &**name == "subgroup_uniformity",
                _ => false,
            };
            if applies {
                return filter.inner.new_severity == Severity::Error;
            }
            next = filter.parent;
        }
        true
    }
}

/// The scopes within which an entry point's parameter may differ.
fn varies_within(
    module: &Module,
    entry: &EntryPoint,
    parameter: &FunctionArgument,
) -> &'static [Scope] {
    let of_binding = |binding: &Option<Binding>| -> &'static [Scope] {
        match binding {
            Some(Binding::BuiltIn(builtin)) if entry.stage == ShaderStage::Compute => match builtin
            {
                BuiltIn::WorkGroupId
                | BuiltIn::NumWorkGroups
                | BuiltIn::NumSubgroups
                | BuiltIn::SubgroupSize => &[],
                BuiltIn::SubgroupId => &[Scope::Group],
                _ => &Scope::BOTH,
            },
            _ => &Scope::BOTH,
        }
    };
    match &module.types[parameter.ty].inner {
        TypeInner::Struct { members, .. } => members
            .iter()
            .map(|member| of_binding(&member.binding))
            .max_by_key(|scopes| scopes.len())
            .unwrap_or_default(),
        _ => of_binding(&parameter.binding),
    }
}
