using OpenQA.Selenium;
using OpenQA.Selenium.Chrome;
using SchemaBench.Analysis;
using SchemaBench.Reports;
using SchemaBench.Results;

namespace SchemaBench.Tests.Reports;

public class PageTests
{
    [Fact]
    public void Pages_InChromium_ShowTheirChartsWithNoErrorRequestOrOverflow()
    {
        var (browser, driver) = (
            Executables.Find("chromium") ?? Executables.Find("google-chrome"),
            Executables.Find("chromedriver"));
        Assert.SkipWhen(browser is null || driver is null, "It needs chromium and chromedriver on PATH.");
        using var sandbox = new Sandbox();
        var run = Made.Run(Made.Case(ReportTests.Hostile, 900), Made.Case("fast", 1));
        var comparison = RunComparer.Compare(
            ComparedRun.Of("old", run),
            ComparedRun.Of("new", Made.Run(Made.Case("fast", 9))),
            new Gate());
        (string Html, int Charts, string Text)[] pages =
        [
            (RunPage.Write(run), 6, "fast is fastest at 1.00 ms, 900x (718–1,128) as fast as =<script>a|b"),
            (RunPage.Write(run), 6, "log scale"),
            (TrendPage.Write([run, Made.Run(1000, Made.Case("fast", 3))]), 10, "shop by customers"),
            (TrendPage.Write([run, run]), 10, "shop, run by run"),
            (SchemaBench.Cli.Commands.CompareCommand.Page(comparison), 3, "Failed: 2 regressions"),
        ];

        var options = new ChromeOptions { BinaryLocation = browser };
        options.AddArguments(
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync");
        options.AddArguments(Environment.IsPrivilegedProcess ? ["--no-sandbox"] : []);
        options.EnableMobileEmulation(
            new OpenQA.Selenium.Chromium.ChromiumMobileEmulationDeviceSettings("phone")
            {
                Width = 360,
                Height = 700,
                PixelRatio = 1,
            });
        options.SetLoggingPreference(LogType.Browser, LogLevel.All);
        options.SetLoggingPreference(LogType.Performance, LogLevel.All);
        using var service = ChromeDriverService.CreateDefaultService(driver);
        using var chrome = new ChromeDriver(service, options);
        foreach (var (number, (html, charts, text)) in pages.Index())
        {
            chrome.Navigate().GoToUrl(new Uri(sandbox.Write($"{number}.html", html)));

            Assert.Equal(
                charts,
                chrome.FindElements(By.CssSelector("figure:has(svg)")).Count(figure => figure.Displayed));
            Assert.Contains(text, chrome.FindElement(By.TagName("main")).Text);
            Assert.Empty(chrome.FindElements(By.TagName("script")));
            Assert.Equal(360L, chrome.ExecuteScript("return document.documentElement.scrollWidth"));
            Assert.Empty(chrome.Manage().Logs.GetLog(LogType.Browser));
            var requests = chrome
                .Manage()
                .Logs.GetLog(LogType.Performance)
                .Where(entry => entry.Message.Contains("\"Network.requestWillBeSent\""))
                .ToList();
            Assert.Contains(requests, request => request.Message.Contains($"{number}.html"));
            Assert.DoesNotContain(requests, request => request.Message.Contains("\"url\":\"http"));
        }
    }
}
