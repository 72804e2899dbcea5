package dev.patchbay.demo;

import dev.patchbay.NamespaceConfig;
import dev.patchbay.Refusal;
import dev.patchbay.Task;

/** A long job. A task may block: cancelling it interrupts its thread. */
final class Reports {
    record Order(int pages) {
        Order {
            if (pages < 1 || pages > 500) {
                throw new Refusal("A report has 1 to 500 pages.");
            }
        }
    }

    record Progress(int done, int total) {}

    record Report(int pages) {}

    void declare(NamespaceConfig root) {
        root.task("report:build", Order.class, this::build)
                .progress(Progress.class)
                .returns(Report.class);
    }

    private Report build(Task task, Order order) throws InterruptedException {
        for (int page = 1; page <= order.pages(); page++) {
            Thread.sleep(80);
            task.progress(new Progress(page, order.pages()));
        }
        return new Report(order.pages());
    }
}
