const WHICH = 1u;
