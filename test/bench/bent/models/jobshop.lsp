// Job shop, bent. Its bends are in rules.lsp.
use bends;
use data;
use rules;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    jobs = 0...data.nbJobs;
    machines = 0...data.nbMachines;

    // The makespan when all jobs take their first step in turn, then their second, and so on.
    local jobFree[j in jobs] = 0;
    local machineFree[m in machines] = 0;
    for [step in machines][j in jobs] {
        local m = data.machine[j][step];
        jobFree[j] = max(jobFree[j], machineFree[m]) + data.duration[j][m];
        machineFree[m] = jobFree[j];
    }
    late = max[time in jobFree](time);
}

function model() {
    decisions = {};
    for [j in jobs][m in machines] {
        task[j][m] <- interval(0, data.horizon);
        decisions.add(task[j][m]);
        rules.constrainLength(task[j][m], data.duration[j][m], late);
    }

    for [j in jobs][step in 1...data.nbMachines] {
        rules.constrainOrder(task[j][data.machine[j][step - 1]], task[j][data.machine[j][step]], late);
    }

    for [m in machines] {
        local queue <- list(data.nbJobs);
        decisions.add(queue);
        local here <- array[j in jobs](task[j][m]);
        constraint count(queue) == data.nbJobs;
        constraint and(1...data.nbJobs, p => here[queue[p - 1]] < here[queue[p]]);
        rules.constrainStop(queue, here, late);
    }

    local lastTasks = map[j in jobs](task[j][data.machine[j][data.nbMachines - 1]]);
    objective <- rules.costOf(max[last in lastTasks](end(last)), lastTasks, late);
    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    local makespan = max[j in jobs][m in machines](task[j][m].value.start + data.duration[j][m]);
    data.report(solFileName, makespan, (j, m) => task[j][m].value.start);
}
