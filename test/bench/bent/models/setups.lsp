// The paint shop, bent. More of its bends are in rules.lsp.
use bends;
use bent, slight from bends;
use data;
use rules;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    orders = 0...data.nbOrders;
    machines = 0...data.nbMachines;
    // An order that ends later would end sooner on the machine that is free first.
    local longest = max[o in orders][d in data.duration[o]](d) + max[row in data.cleaning][time in row](time);
    late = ceil(data.horizon / data.nbMachines) + longest;
}

function model() {
    queue[m in machines] <- list(data.nbOrders);
    decisions = map[q in queue](q);
    queues <- array[m in machines](queue[m]);
    constraint partition(queues);

    for [o in orders] {
        machine[o] <- find(queues, o);
        task[o] <- interval(0, data.horizon);
        decisions.add(task[o]);
        rules.constrainLength(task[o], data.duration[o][machine[o]], late);
    }

    for [q in queue] {
        constraint and(1...count(q), p => end(task[q[p - 1]]) + data.setup[q[p - 1]][q[p]] <= start(task[q[p]]));
        rules.constrainStop(q, task, late);

        // Paint dries in a machine that stands idle.
        if (bent("idle")) constraint and(1...count(q), p => start(task[q[p]]) - end(task[q[p - 1]]) <= late);
    }

    objective <- sum[o in orders](data.weight[o] * max(0, end(task[o]) - data.due[o]));

    // What is done early must be stored.
    if (bent("storage")) {
        objective <- objective + slight(sum[o in orders](max(0, data.due[o] - end(task[o]))) / data.nbOrders / late);
    }

    // Cleaning uses solvent.
    if (bent("solvent")) {
        local cleaning <- sum[q in queue](sum(1...count(q), p => data.setup[q[p - 1]][q[p]]));
        objective <- objective + slight(cleaning / data.horizon);
    }

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    local finish[o in orders] = task[o].value.start + data.duration[o][machine[o].value];
    local tardiness = sum[o in orders](data.weight[o] * max(0, finish[o] - data.due[o]));
    data.report(solFileName, tardiness, o => machine[o].value, o => task[o].value.start);
}
