using CsCheck;

namespace AndroidActors.Tests.Support;

/// <summary>Gives the same values on every run, if sampled on one thread. CsCheck's own seed fixes only the first.</summary>
internal sealed class Seeded<T>(Gen<T> values, ulong seed) : Gen<T>
{
    private readonly PCG _random = new(1, seed);

    public override T Generate(PCG pcg, Size? min, out Size size) => values.Generate(_random, min, out size);
}
