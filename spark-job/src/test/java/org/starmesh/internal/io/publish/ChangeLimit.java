package org.starmesh.internal.io.publish;

import java.util.concurrent.atomic.AtomicInteger;

/** How many more changes a test's object store accepts. After that it sees a run as if its driver and executors were killed. */
final class ChangeLimit {
    private static final AtomicInteger LEFT = new AtomicInteger(Integer.MAX_VALUE);

    private ChangeLimit() {}

    static void killAfter(int changes) {
        LEFT.set(changes);
    }

    /** Says whether the limit was reached. */
    static boolean lift() {
        return LEFT.getAndSet(Integer.MAX_VALUE) < 0;
    }

    static boolean allowsOneMore() {
        return LEFT.decrementAndGet() >= 0;
    }
}
