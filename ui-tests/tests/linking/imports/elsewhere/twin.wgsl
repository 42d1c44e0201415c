const WHICH = 2u;
