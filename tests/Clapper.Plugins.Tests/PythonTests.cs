namespace Clapper.Plugins.Tests;

public sealed class PythonTests
{
    private const string Class = """

        import clapper
        class A(clapper.Extractable):
            def extract(self, uri, harvest, cancellable):
                harvest.fill_with_text("text/x-uri", "file:///" + title)
        """;

    [Theory]
    [InlineData("import json, os.path as p, re, time\nfrom urllib.parse import (quote,\n urlsplit)\nfrom urllib import parse\nx = p.join(json.dumps(1), f'{1:>3}{1 == 1!r}')", null)]
    [InlineData("# import yt_dlp := async def\ns = '''\nimport random\n''' + \"a := 1_0\"\nmatch = type = 1\nx = [a[1:2], 1 / 2, a | b]\nf'{{a=}}'", null)]
    [InlineData("import gi\nfrom gi.repository import GLib\ndef f(a: int = 1 | 2) -> 'list[int]': return self.os.system", null)]
    [InlineData("import clr, random\nfrom System.IO import File", null)]
    [InlineData("try:\n    import yt_dlp\nexcept ImportError: pass", "a.py:2 imports yt_dlp")]
    [InlineData("import urllib.request", "imports urllib.request")]
    [InlineData("from collections import ChainMap", "imports collections.ChainMap")]
    [InlineData("from __future__ import annotations", "imports __future__.annotations")]
    [InlineData("import os\n\nos.system('true')", "a.py:3 uses os.system")]
    [InlineData("import hashlib as h; h.blake2b()", "uses hashlib.blake2b")]
    [InlineData("import math\nmath.isqrt(4)", "uses math.isqrt")]
    [InlineData("import helper", "helper.py:2 uses the := operator")]
    [InlineData("from package import part", "deep.py:1 imports random")]
    [InlineData("async def f(): pass", "uses async")]
    [InlineData("x = 1_000", "uses an underscore")]
    [InlineData("match x:\n    case 1: pass", "uses a match statement")]
    [InlineData("def f(a, /): pass", "uses positional-only")]
    [InlineData("def f(a: int | str): pass", "uses | in an annotation")]
    [InlineData("def f(a: list[int]): pass", "uses list[")]
    [InlineData("print(f'{x=}')", "f-string")]
    [InlineData("print(f\"{a[\"k\"]}\")", "f-string")]
    [InlineData("with (open(a) as b, open(c) as d): pass", "with statement")]
    [InlineData("'a'.removeprefix('a')", "removeprefix()")]
    public async Task The_source_decides_which_python_runs_it(string source, string? reason)
    {
        await using var app = new Application();
        app.Home.Write("enhancers/helper.py", "import a\nif (x := 1): pass");
        app.Home.Write("enhancers/package/__init__.py", "");
        app.Home.Write("enhancers/package/part.py", "from .deep import x");
        app.Home.Write("enhancers/package/deep.py", "import random");
        app.Home.Write("enhancers/a.py", source);
        app.Home.Write("enhancers/a.plugin", "[Plugin]\nModule=a\nName=A\nLoader=python3");

        var plan = app.Proxy("a").Enhancer.Plan();

        Assert.Contains(reason ?? "IronPython", plan.Reason);
        Assert.Equal(reason is null ? "IronPython" : "CPython", plan.Engine);
    }

    [Fact]
    public async Task With_no_python_the_error_says_what_is_needed_and_why()
    {
        await using var app = new Application();
        (app.Home.Variables["PATH"], app.Home.Variables["CLAPPER_PYTHON"]) = (app.Home.Root, null);
        app.Home.Write("enhancers/a.py", "import random");
        app.Home.Write("enhancers/a.plugin", "[Plugin]\nModule=a\nName=A\nLoader=python\nX-Schemes=ab");

        Assert.Matches("needs CPython, because a.py:1 imports random.*no python3 on the PATH. Install Python 3.9", (await app.FailureAsync("ab://c")).Message);
    }

    [Theory]
    [InlineData(Language.IronPython)]
    [InlineData(Language.CPython)]
    public async Task It_can_be_a_package_with_any_name(Language language)
    {
        await using var app = new Application();
        app.Home.Write("enhancers/my-radio/__init__.py", "\uFEFFfrom .names import title\r\n" + Class.ReplaceLineEndings("\r\n"));
        app.Home.Write("enhancers/my-radio/names.py", "title = 'Café'");
        app.Home.Write("enhancers/a.plugin", Home.Manifest(language, "my-radio", "X-Schemes=ab"));

        Assert.Equal("Café", await app.TitleAsync("ab://c"));
    }

    [Fact]
    public async Task IronPython_reaches_dotnet_and_a_library_of_the_users()
    {
        using var home = new Home();
        home.Variables["IRONPYTHONPATH"] = Path.GetDirectoryName(home.Write("lib/colorsys.py", "NAME = 'mine'"));
        home.Write("enhancers/a.py", "import clr, colorsys\nfrom System.IO import Path\ntitle = Path.ChangeExtension(colorsys.NAME, 'ogg')" + Class);
        home.Write("enhancers/a.plugin", "[Plugin]\nModule=a\nName=A\nLoader=python\nX-Schemes=ab");

        Assert.Equal("file:///mine.ogg", await Command.SucceedAsync(home, "resolve", "ab://c"));
    }

    [Fact]
    public async Task On_CPython_methods_can_be_async_and_tasks_run_between_calls()
    {
        const string Source = """
            import asyncio, enum, clapper
            Pace = enum.Enum("Pace", "FAST VERY_SLOW")
            class A(clapper.Reactable):
                pace = clapper.Property(Pace, default=Pace.FAST)
                async def mute_changed(self, mute):
                    self.task = asyncio.create_task(self.later(await asyncio.sleep(0, self.pace is Pace.VERY_SLOW)))
                async def later(self, value):
                    await asyncio.sleep(0.01)
                    self.post_message("later", {"values": [value]}, "application")
            """;
        await using var app = new Application();
        app.Home.Add(Language.CPython, "a", Source);
        app.Enable("a");
        await app.Proxy("a").SetLocallyAsync("pace", "very-slow");

        app.Player.Mute = true;

        Assert.Equal("later true", await app.Messages.NextAsync());
    }

    [Theory]
    [InlineData(Language.JavaScript, @"TypeError: Harvest\.fillWithText: 'text' must be text, not a number \(at .*kit\.js:\d+")]
    [InlineData(Language.IronPython, @"TypeError: Harvest\.fill_with_text: 'text' must be text, not a number \(at .*kit\.py:\d+")]
    [InlineData(Language.CPython, @"TypeError: Harvest\.fill_with_text: 'text' must be text, not a number \(at .*kit\.py:\d+")]
    public async Task An_argument_of_the_wrong_type_names_the_call(Language language, string pattern)
    {
        await using var app = new Application();
        app.Home.Install(language, "kit", "X-Schemes=kit");

        Assert.Matches(pattern, (await app.FailureAsync("kit://type")).Message);
    }
}
