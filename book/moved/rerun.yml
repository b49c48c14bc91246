publish-a-release: cite-a-result
