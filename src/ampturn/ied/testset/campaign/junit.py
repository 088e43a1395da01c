"""A campaign's results as JUnit XML, for a build server."""

from lxml import etree

from ampturn.ied.testset.campaign.judge import Result
from ampturn.ied.testset.campaign.plan import SUITES, need
from ampturn.ied.testset.campaign.run import Campaign


def _counts(name: str, results: list[Result], skipped: int) -> dict[str, str]:
    return {
        "name": name,
        "tests": str(len(results) + skipped),
        "failures": str(sum(bool(result.failure) for result in results)),
        "errors": "0",
        "skipped": str(skipped),
        "time": f"{sum(result.elapsed_s for result in results):.3f}",
    }


def junit(campaign: Campaign) -> bytes:
    root = etree.Element("testsuites", _counts(campaign.config.name, campaign.results, len(campaign.left_out)))
    by_suite = campaign.grouped("suite")
    for name in SUITES:
        results, left_out = by_suite.get(name, []), [trial for trial in campaign.left_out if trial.suite == name]
        if not results and not left_out:
            continue
        suite = etree.SubElement(root, "testsuite", _counts(name, results, len(left_out)))
        for result in results:
            trial, elapsed = result.trial, f"{result.elapsed_s:.3f}"
            case = etree.SubElement(suite, "testcase", classname=f"{name}.{trial.kind}", name=trial.name, time=elapsed)
            if result.failure:
                etree.SubElement(case, "failure", type=result.failure, message=result.message)
            else:
                etree.SubElement(case, "system-out").text = result.message
        for trial in left_out:
            case = etree.SubElement(suite, "testcase", classname=f"{name}.{trial.kind}", name=trial.kind, time="0")
            etree.SubElement(case, "skipped", message=need(trial))
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)
