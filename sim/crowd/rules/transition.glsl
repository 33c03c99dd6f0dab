// The lookup in an FSM map, for every model that has state machines. `chance` is 16 random bits.

Int next_state(Int row, Int input_number, Int state, Int chance) {
    Int outcomes = row + kRowOutcomes + input_number * kMaxOutcomes;
    Int next = state;
    for (int i = kMaxOutcomes - 1; i >= 0; --i) {
        Int outcome = fetch_table(outcomes + i);
        next = pick(chance < (outcome >> 8), outcome & 255, next);
    }
    return next;
}
