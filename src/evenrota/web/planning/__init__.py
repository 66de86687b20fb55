"""From files and answers to a problem, a draft and a published rota."""
