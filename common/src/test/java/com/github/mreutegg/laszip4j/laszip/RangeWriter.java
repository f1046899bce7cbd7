package com.github.mreutegg.laszip4j.laszip;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A range coder for making small LAZ files in tests. laszip4j's own loses carries, and its adaptive models can only be
 * reached from its package.
 */
public final class RangeWriter extends ArithmeticEncoder {
    private static final long SHORTEST = 1 << 24;

    private final Map<String, ArithmeticModel> models = new HashMap<>();
    private final Map<String, IntegerCompressor> integers = new HashMap<>();
    private BigInteger low = BigInteger.ZERO;
    private long length = 0xFFFF_FFFFL;
    private int size = 4;

    public static StreamingMedian5 median() {
        return new StreamingMedian5();
    }

    /** Writes a symbol with the model of this name. */
    public void symbol(String model, int symbols, int symbol) {
        encodeSymbol(
                models.computeIfAbsent(model, name -> {
                    ArithmeticModel made = createSymbolModel(symbols);
                    initSymbolModel(made);
                    return made;
                }),
                symbol);
    }

    /** Writes an integer as its difference from a guess, and returns the bits of that difference. */
    public int integer(String model, int contexts, int guess, int value, int context) {
        IntegerCompressor coder = integers.computeIfAbsent(model, name -> {
            IntegerCompressor made = new IntegerCompressor(this, 32, contexts);
            made.initCompressor();
            return made;
        });
        coder.compress(guess, value, context);
        return coder.getK();
    }

    /** As many bytes as a decoder reads. */
    public byte[] finish() {
        byte[] marked = low.add(BigInteger.valueOf(length / 2)).setBit(8 * size).toByteArray();
        return Arrays.copyOfRange(marked, 1, marked.length);
    }

    @Override
    void encodeBit(ArithmeticBitModel model, int bit) {
        long zero = model.u_bit_0_prob * (length >>> 13);
        narrow(bit == 0 ? 0 : zero, bit == 0 ? zero : length);
        model.u_bit_0_count += 1 - bit;
        if (--model.u_bits_until_update == 0) {
            model.update();
        }
    }

    @Override
    void encodeSymbol(ArithmeticModel model, int symbol) {
        long unit = length >>> 15;
        narrow(
                model.u_distribution[symbol] * unit,
                symbol == model.u_last_symbol ? length : model.u_distribution[symbol + 1] * unit);
        model.u_symbol_count[symbol]++;
        if (--model.u_symbols_until_update == 0) {
            model.update();
        }
    }

    @Override
    void writeBits(int bits, int value) {
        long unit = length >>> bits;
        narrow(value * unit, (value + 1) * unit);
    }

    private void narrow(long from, long to) {
        low = low.add(BigInteger.valueOf(from));
        for (length = to - from; length < SHORTEST; length <<= 8) {
            low = low.shiftLeft(8);
            size++;
        }
    }
}
