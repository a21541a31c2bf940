// Project scheduling, bent. Its bends are in rules.lsp.
use bends;
use data;
use projects;
use rules;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    tasks = 0...data.nbTasks;
    late = projects.serialMakespan(data.duration, data.successors, data.need, (r, time) => data.capacity[r]);
}

function model() {
    task[t in tasks] <- interval(0, data.horizon);
    decisions = task;
    for [t in tasks] {
        rules.constrainLength(task[t], data.duration[t], late);
        for [next in data.successors[t]] rules.constrainOrder(task[t], task[next], late);
    }
    rules.constrainStop(tasks, task, late);

    local makespan <- max[t in tasks](end(task[t]));

    for [r in 0...data.nbResources] {
        constraint and(0...makespan, time =>
            sum[t in tasks](data.need[t][r] * contains(task[t], time)) <= data.capacity[r]);
    }

    objective <- rules.costOf(makespan, task, late);
    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    local starts = map[t in tasks](task[t].value.start);
    data.report(solFileName, max[t in tasks](starts[t] + data.duration[t]), starts);
}
