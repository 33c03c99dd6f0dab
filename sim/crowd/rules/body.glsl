// What the kernels of all passes build on. Like steering.glsl, they compile in three dialects, and
// `first` is the index of the first agent that a call stands for. Besides the helpers there, a
// dialect defines:
//
//   model, indices(first)           the ModelParams; the index of each agent
//   read_*(at), write_*(at, value)  the elements from `at` on, one for each agent
//   fetch_*(index), put_*           the element at each agent's own index
//   table_at(at)                    one element for all
//   count_into_cell(index)          adds one there, and gives the count before

int work_column(int column) {
    return model.column_start + column * model.column_length;
}

Bool is_below(Int value, int bound) {
    return both(Int(-1) < value, value < Int(bound));
}

Int magnitude(Int value) {
    return max(value, Int(0) - value);
}

// The column, row and layer of an index.
Vec place_of(Int index) {
    Int row = divide(index, Int(model.columns));
    Int layer = divide(row, Int(model.rows));
    return Vec(index - row * model.columns, row - layer * model.rows, layer);
}

Bool is_in_grid(Vec place) {
    return both(is_below(place.x, model.columns),
                both(is_below(place.y, model.rows), is_below(place.z, model.layers)));
}

Int index_of(Vec place) {
    return (place.z * model.rows + place.y) * model.columns + place.x;
}
