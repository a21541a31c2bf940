use hexaly;

function main() {
    with (optimizer = hexaly.create()) {
        f <- doubleExternalFunction(v => nan);
        f.context.nanable = false;
        y <- call(f, 1);
        minimize y;
        optimizer.model.close();
        println(y.value); // expect error: external-result
    }
}
