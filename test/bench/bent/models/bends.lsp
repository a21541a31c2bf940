// What the bent programs share. Each is its family's example, with one more rule chosen by bend=NAME.
// Each names its `objective` and the plain model's `decisions`, and writes the plain cost to its solution file.

function choose(name) {
    chosen = name == nil ? "none" : name;
    isKnown = chosen == "none";
}

function bent(name) {
    if (name == chosen) isKnown = true;
    return name == chosen;
}

function checkChoice() {
    if (!isKnown) throw "There is no bend '" + chosen + "'.";
}

// At most a hundredth of a percent of the amount.
function slight(amount) {
    return 0.0001 * amount;
}

function isSolved(solution) {
    println("Status: ", solution.status);
    return solution.status == "FEASIBLE" || solution.status == "OPTIMAL";
}
