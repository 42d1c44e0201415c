mod copy_implies_clone;
mod dependent_discriminants;
mod exit_before_dead_code;
mod guard_of_overlapping_cases;
mod impls_apart_by_copy;
mod operands_of_an_outer_macro;
mod repeated_loads;
