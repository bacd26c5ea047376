"""Stock composition through a season, with strata that borrow strength from each other."""
