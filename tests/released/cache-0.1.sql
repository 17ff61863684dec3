BEGIN TRANSACTION;
CREATE TABLE outcomes
                    (key BLOB PRIMARY KEY, outcome TEXT NOT NULL, used REAL NOT NULL);
INSERT INTO "outcomes" VALUES(X'5617E05010F89B70146A1EEA55A2AF6D13F60293','{"verdict":"refuted","counterexample":{"inputs":[{"variable":{"function":"Stored.second","index":0},"value":"List(0)"}]}}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'55DAB3C44FF68246EDF17537288EBC7853AF65CA','{"verdict":"trusted","axiom":{"axiom_class":"single-invocation","complete":true}}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'F264A2F8BE11286B226F4B0C51D9C41C92D507E6','{"verdict":"proved"}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'5E4B531EE8209346FFB9DAEB0BB74710D7BD2254','{"verdict":"weak","counterexample":{"inputs":[{"variable":{"function":"Stored.hidden","index":0},"value":"2"}],"calls":[{"function":"Stored.same","args":["2"],"value":"3"}]},"too_weak":["Stored.same"]}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'7FBC57382E2FF7DB41A6A459584F19C91115E3D7','{"verdict":"proved","outside":{"place":{"function":"Stored.square","site":3},"reason":"a product of two variables"}}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'02EEE99A2BAC386C42EAD74F71B0A25CFB61F532','{"verdict":"solvable","solutions":{"families":[{"text":"{0} = a","instances":[[{"variable":{"function":"Stored.single","index":0},"value":"List(''a'')"}]],"own_names":["a"],"guarded_text":"{0} = ''a''"}],"complete":true}}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'F1387C4A304A85711476FED1529FBCF62E72FEFE','{"verdict":"proved","premises":[{"function":"Stored.wrong","aspect":"whole"}]}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'164CF20164FC388E6EEDCE2EAB2BC57C18A670FF','{"verdict":"proved","premises":[{"function":"Stored.f","aspect":"whole"},{"function":"Stored.positive","aspect":"whole"}],"axioms_used":["Stored.positive"]}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'80A24BA2FC230F8338AC62DD12856F8BB06845C2','{"verdict":"proved","premises":[{"function":"stainless.collection.List.nonEmpty","aspect":"whole"}]}',1.79809393234921956064e+09);
INSERT INTO "outcomes" VALUES(X'E6C3A0E8D5DE228A96A2E87F80EA8853222FE5A6','{"verdict":"refuted","counterexample":{"inputs":[{"variable":{"function":"Stored.wrong","index":0},"value":"0"}],"locals":[{"variable":{"function":"Stored.wrong","index":1},"value":"0"}]}}',1.79809393234921956064e+09);
COMMIT;
PRAGMA user_version = 0;
