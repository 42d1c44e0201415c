//! `link!`: the later expansions of a unit that has foreign paths.

use std::sync::Mutex;

use ferroshade_syntax::codec::{Codec, Reader};
use ferroshade_syntax::name::{Name, intern};
use proc_macro2::{Span, TokenStream, TokenTree};

use super::additions::{Additions, add, add_results};
use super::attribute::Call;
use super::configure::Setting;
use super::{host, report};
use crate::link::{self, Request, Wanted};
use crate::pipeline::{self, Caller, Job};
use crate::resolve::Sources;
use crate::source::locked;

/// How often a unit waits for answers. rustc gives none for a name that is not marked as long as a
/// macro in its module is still waiting, so there has to be an end.
const MAX_ROUNDS: u32 = 12;

/// What a unit's first expansion leaves for its later ones.
#[derive(Clone)]
struct Ticket {
    setting: Setting,
    wanted: Vec<Wanted>,
}

static TICKETS: Mutex<Vec<Ticket>> = Mutex::new(Vec::new());

/// Has each module of a unit with these `tokens` finished later, if its `plan` wants anything.
pub fn start(
    call: &Call<'_>,
    setting: &Setting,
    plan: &link::Plan,
    tokens: &TokenStream,
    additions: &mut Additions,
) {
    let mut tickets = locked(&TICKETS);
    for module in plan.modules.iter().cloned() {
        let request = Request::Finish {
            ticket: tickets.len() as u32,
            module: module.clone(),
            round: 0,
        };
        add(
            additions,
            module,
            link::later(&call.krate, &request, tokens),
        );
        tickets.push(Ticket {
            setting: setting.clone(),
            wanted: plan.wanted.clone(),
        });
    }
}

/// Expands `link! { request tokens.. }`.
pub fn link(input: TokenStream) -> TokenStream {
    let mut tokens = input.into_iter();
    let request = tokens
        .next()
        .map(|request| link::text(&request))
        .filter(|it| !it.is_empty());
    let expansion = match request.map(|request| Request::decode(&mut Reader::new(&request, 0))) {
        Some(Request::Echo) => Some(tokens.collect()),
        Some(Request::Answer { key }) => tokens
            .next()
            .map(|it| host::keep(key, intern(&link::text(&it)))),
        Some(Request::Finish {
            ticket,
            module,
            round,
        }) if let Some(TokenTree::Group(krate)) = tokens.next() => {
            finish(&krate.stream(), &tokens.collect(), ticket, module, round)
        }
        _ => None,
    };
    let misuse = || syn::Error::new(Span::call_site(), "this macro only serves `#[shader]`");
    expansion.unwrap_or_else(|| misuse().into_compile_error())
}

/// Compiles what belongs in one `module` of the unit with these `tokens`, or asks and waits again.
fn finish(
    krate: &TokenStream,
    tokens: &TokenStream,
    ticket: u32,
    module: Vec<Name>,
    round: u32,
) -> Option<TokenStream> {
    let Ticket {
        setting,
        mut wanted,
    } = locked(&TICKETS).get(ticket as usize)?.clone();
    let own = host::own_crate();
    let is_open = |wanted: &Wanted| {
        let linked = locked(&own.linked);
        round < MAX_ROUNDS
            && !linked.contains_key(wanted.key)
            && (wanted.is_promising || !linked.is_empty())
    };
    let (mut converter, unit) = setting.convert(syn::parse2(tokens.clone()).ok()?);
    if !wanted.iter().any(is_open) {
        let job = Job {
            caller: Caller::Link { module: &module },
            is_well_formed: true,
            validates: true,
            may_unpin: false,
        };
        let is_final = wanted
            .iter()
            .any(|it| !locked(&own.linked).contains_key(it.key));
        let mut outcome = pipeline::run(&job, || {
            Sources::new(unit, Some(own), setting.site(), is_final)
        });
        if outcome.links.wanted.is_empty() {
            let mut additions = Additions::default();
            add_results(
                krate,
                (&mut outcome, setting.site()),
                &mut converter,
                &mut additions,
            );
            let errors = report::report(&outcome.errors, &converter.spans);
            return Some(
                additions
                    .into_values()
                    .chain([errors, host::bookkeeping()])
                    .collect(),
            );
        }
        wanted = outcome.links.wanted;
        locked(&TICKETS)[ticket as usize].wanted = wanted.clone();
    }
    let is_due = |it: &&Wanted| {
        is_open(it) && it.module == module && !it.path.is_empty() && link::occurrence(it.key) == 0
    };
    let fetches = wanted
        .iter()
        .filter(is_due)
        .map(|it| it.fetch(krate, |at| report::locate(&converter.spans, at)));
    let fetches = TokenStream::from_iter(fetches);
    let again = link::later(
        krate,
        &Request::Finish {
            ticket,
            module,
            round: round + 1,
        },
        tokens,
    );
    Some(TokenStream::from_iter([fetches, again]))
}
