"""PyTorch's tensors and CompressAI's models, where those can be imported."""
import copy
import importlib
import re
import warnings

import tap
from kit import assert_same, bidipack, latents, np, python, refused

use = bidipack.compressai.use


def imported(name):
    try:
        return importlib.import_module(name)
    except ImportError as error:
        raise tap.Skip(f"{name} cannot be imported: {error}")


def modules(part):
    found, torch = imported("compressai." + part), imported("torch")
    torch.manual_seed(1)
    torch.set_grad_enabled(False)
    torch.set_num_threads(1)
    return found, torch


def lively(net, x):
    """Random weights give latents near 0 and the least scale. These reach many tables, and stay
    far below 2^27, from where CompressAI's own encoder never returns."""
    def spread(layer, inputs, output):
        gain = (1 if name_of[layer].startswith("g_s") else 4) / output.std()
        layer.weight *= gain
        layer.bias *= gain
        return output * gain

    name_of = {layer: name for name, layer in net.named_modules() if "Conv" in type(layer).__name__
               and getattr(layer, "bias", None) is not None}
    hooks = [layer.register_forward_hook(spread) for layer in name_of]
    net.eval()(x)
    for hook in hooks:
        hook.remove()
    net.update()
    return net


def leaves(strings):
    if isinstance(strings, bytes):
        return [strings]
    return [leaf for part in (strings.values() if isinstance(strings, dict) else strings)
            for leaf in leaves(part)]


def test_tensors_are_taken_as_they_are():
    torch = imported("torch")
    y, scales = latents((4, 10, 12))
    side = torch.from_numpy(scales).bfloat16()
    data = bidipack.encode(y.astype("f4"), scales=side.float().numpy())
    floats = torch.from_numpy(y).float()
    for tensor in (floats.clone().requires_grad_(), floats.bfloat16(), torch.nn.Parameter(floats),
                   floats.permute(2, 1, 0).contiguous().permute(2, 1, 0)):
        assert bidipack.encode(tensor, scales=side) == data
    assert_same(bidipack.decode(data, scales=side.double().requires_grad_()), y.astype("f4"))
    everywhere = torch.tensor(2.0).expand(y.shape)
    assert bidipack.encode(y, scales=everywhere) == bidipack.encode(y, scales=2)
    refused("the type", bidipack.encode, torch.ones(2, dtype=torch.complex64))
    refused("cannot view", bidipack.encode, torch.eye(2).to_sparse())


def assert_same_output(net, x, *rate):
    """Under both coders, of which ours must have made each string."""
    torch, mine = imported("torch"), use(copy.deepcopy(lively(net, x)))
    theirs, ours = net.compress(x, *rate), mine.compress(x, *rate)
    wanted = net.decompress(theirs["strings"], theirs["shape"], *rate)["x_hat"]
    got = mine.decompress(ours["strings"], ours["shape"], *rate)["x_hat"]
    assert wanted.std() > 0 and torch.equal(got, wanted), type(net)
    for a, b in zip(leaves(ours["strings"]), leaves(theirs["strings"]), strict=True):
        assert a[0] == 0 and a != b, type(net)


def test_models_give_exactly_the_picture_that_their_own_coder_gives():
    models, torch = modules("models")
    x = torch.rand(2, 3, 64, 128)
    for net in (models.FactorizedPrior(8, 12), models.ScaleHyperprior(8, 12),
                models.MeanScaleHyperprior(8, 12), models.Cheng2020Anchor(12),
                models.JointAutoregressiveHierarchicalPriors(8, 12),
                models.Cheng2020AnchorCheckerboard(12), models.Elic2022Official(8, 12, [4, 8])):
        assert_same_output(net, x)


def test_so_do_the_variable_rate_models():
    models, torch = modules("models.vbr")
    x = torch.rand(1, 3, 64, 128)
    for net in (models.ScaleHyperpriorVbr(8, 12), models.MeanScaleHyperpriorVbr(8, 12),
                models.JointAutoregressiveHierarchicalPriorsVbr(8, 12)):
        assert_same_output(net, x, 2, 5)


def test_the_example_of_the_manual():
    modules("models")
    page = (tap.SOURCE / "docs/compressai.md").read_text()
    names = {}
    exec(re.search("# drop_in.py\n(.*?)```", page, re.S)[1], names)
    assert names["picture"].shape == (1, 3, 256, 256)
    assert names["coded"]["strings"][0][0][0] + 1 == 4  # streams


def test_a_latent_codec_that_calls_ans_itself():
    codecs, torch = modules("latent_codecs")
    layers, base = imported("compressai.layers"), imported("compressai.models.base")
    codec = codecs.RasterScanLatentCodec(
        gaussian_conditional=imported("compressai.entropy_models").GaussianConditional(None),
        entropy_parameters=torch.nn.Conv2d(10, 10, 1),
        context_prediction=layers.MaskedConv2d(5, 6, kernel_size=5, padding=2))
    codec.gaussian_conditional.update_scale_table(base.get_scale_table())
    y, context = 9 * torch.randn(2, 5, 4, 6), 9 * torch.randn(2, 4, 4, 6)
    theirs = codec.compress(y, context)
    strings = leaves(use(codec).compress(y, context)["strings"])
    assert not set(strings) & set(leaves(theirs["strings"]))
    assert torch.equal(codec.decompress([strings], (4, 6), context)["y_hat"], theirs["y_hat"])


def test_bottlenecks_of_any_rank_follow_their_updates_and_copies():
    entropy, torch = modules("entropy_models")
    theirs = entropy.EntropyBottleneck(5)
    ours = use(copy.deepcopy(theirs), streams=3)
    try:
        ours.compress(torch.zeros(1, 5))
        raise AssertionError("there are no tables yet")
    except ValueError as error:
        assert "update()" in str(error)
    for size in (), (7,), (4, 6), (2, 3, 4), (2, 1, 2, 3), (0, 3):
        for each in theirs, ours:
            each.quantiles *= 1.1
            each.update(force=True)
        x = 12 * torch.randn(3, 5, *size)
        strings = copy.deepcopy(ours).compress(x)
        assert [string[0] for string in strings] == [2, 2, 2]
        wanted = theirs.decompress(theirs.compress(x), size) if x.numel() else x
        assert torch.equal(ours.decompress(strings, size), wanted)
    assert ours.state_dict().keys() == theirs.state_dict().keys()

    torch.save((ours, x := torch.randn(1, 5, 9), ours.compress(x)), "saved")
    python("""
        import inspect, torch, warnings
        warnings.simplefilter("ignore")
        whole = {"weights_only": False} if "weights_only" in inspect.getsource(torch.load) else {}
        model, x, strings = torch.load("saved", **whole)
        assert model.compress(x) == strings
    """)


def gaussians():
    entropy, torch = modules("entropy_models")
    theirs = entropy.GaussianConditional(None)
    theirs.update_scale_table(imported("compressai.models.base").get_scale_table())
    return torch, theirs, use(copy.deepcopy(theirs))


def test_gaussian_conditionals_with_and_without_means_make_no_lists():
    torch, theirs, ours = gaussians()
    scales = torch.exp(3 * torch.randn(2, 8, 50, 60))
    edges = theirs.scale_table
    edges = torch.cat([edges, edges.nextafter(edges * 2), edges.nextafter(edges / 2),
                       torch.tensor([0, -1, np.inf, np.nan])])
    for each in scales.transpose(1, 3), edges, edges.double():
        assert torch.equal(ours.build_indexes(each), theirs.build_indexes(each))

    y, indexes = torch.randn_like(scales) * scales, theirs.build_indexes(scales)
    for means in None, torch.randn_like(y), torch.randn(2, 8, 1, 1):
        wanted = theirs.decompress(theirs.compress(y, indexes, means), indexes, torch.double, means)
        longest, tolist = [0], torch.Tensor.tolist
        torch.Tensor.tolist = lambda self: longest.append(self.numel()) or tolist(self)
        try:
            strings = ours.compress(y, indexes.long(), means=means)
            got = ours.decompress(strings, indexes, torch.double, means)
        finally:
            del torch.Tensor.tolist
        assert got.dtype == wanted.dtype and torch.equal(got, wanted) and max(longest) <= 64
    refused("2 strings", ours.decompress, strings[:1], indexes)
    refused("FRAME-", ours.decompress, [string[:-1] for string in strings], indexes)
    refused("TAB-5", ours.compress, y, indexes + 1)
    refused("shape", ours.compress, y, indexes[:1])


def test_variable_rates_and_mixtures():
    entropy, torch = modules("entropy_models")
    x, step = 5 * torch.randn(1, 4, 6, 6), torch.tensor(0.7)
    theirs = entropy.EntropyBottleneckVbr(4)
    theirs.update_variable(qs=step)
    ours = use(copy.deepcopy(theirs))
    assert torch.equal(*(each.decompress(each.compress(x, step), (6, 6), qs=step)
                         for each in (ours, theirs)))

    mixture = use(entropy.GaussianMixtureConditional(K=2))
    model = torch.rand(1, 8, 6, 6) + 1, torch.randn(1, 8, 6, 6), torch.full((1, 8, 6, 6), 0.5)
    coded, wanted = mixture.compress(x, *model)
    assert coded[0][0] == 0 and torch.equal(mixture.decompress(*coded, *model), wanted)


def test_real_latents_are_within_a_fifth_of_a_percent_or_64_bytes_of_compressai():
    torch, theirs, ours = gaussians()
    for path in sorted(tap.shared("latents").glob("*.symbols.npy")):
        y = torch.from_numpy(np.load(path)).float()[None]
        indexes = torch.from_numpy(np.load(str(path).replace("symbols", "indexes"))).int()[None]
        (wanted,), (string,) = theirs.compress(y, indexes), ours.compress(y, indexes)
        assert len(string) - len(wanted) <= max(0.002 * len(wanted), 64), path
        assert torch.equal(ours.decompress([string], indexes), y)


warnings.simplefilter("ignore")
tap.main()
