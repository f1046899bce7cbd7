package org.starmesh.internal.base.geometry;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class PointHashTest {
    @Property(seed = "1")
    void unmixUndoesMix(@ForAll long value) {
        assertThat(PointHash.unmix(PointHash.mix(value))).isEqualTo(value);
    }
}
