// Bin packing, bent.
use bends;
use bent, slight from bends;
use data;

function input() {
    bends.choose(bend);
    data.read(inFileName);
    nbNeeded = ceil(sum[w in data.weight](w) / data.capacity);
}

function model() {
    bins[0...data.nbBins] <- set(data.nbItems);
    decisions = bins;
    constraint partition[bin in bins](bin);

    for [b, bin in bins] {
        load[b] <- sum(bin, i => data.weight[i]);
        cost[b] <- count(bin) > 0;

        // A bin may be overloaded, at more than the price of another.
        if (bent("overload")) cost[b] <- cost[b] + 2 * pow(max(0, load[b] - data.capacity), 2);
        else constraint load[b] <= data.capacity;

        // A bin's floor must bear its heaviest item.
        if (bent("heaviest")) {
            cost[b] <- count(bin) > 0 ? 1 + slight(max(bin, i => data.weight[i]) / data.capacity) : 0;
        }
    }

    nbUsed <- sum[bin in bins](count(bin) > 0);
    objective <- sum[c in cost](c);

    // The heaviest bin sizes the crane.
    if (bent("crane")) objective <- objective + slight(max[l in load](l) / data.capacity);

    // The bins that the weight needs in any case must be used.
    if (bent("used")) for [b in 0...nbNeeded] constraint count(bins[b]) >= 1;

    // Neighbours in the file belong to one order, and are best shipped together.
    if (bent("find")) {
        local shelf <- array(bins);
        local nbSplit <- sum[i in 1...data.nbItems](find(shelf, i - 1) != find(shelf, i));
        objective <- objective + slight(nbSplit / data.nbItems);
    }

    minimize objective;
    bends.checkChoice();
}

function output() {
    if (!bends.isSolved(lsSolution)) return;
    data.report(solFileName, nbUsed.value, map[bin in bins](bin.value));
}
