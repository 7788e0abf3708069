CREATE KEYSPACE IF NOT EXISTS demo WITH replication = {'class': 'SimpleStrategy', 'replication_factor': 1};
CREATE TABLE IF NOT EXISTS demo.recipes (id int PRIMARY KEY, name text, course text, summary text, minutes int, vegetarian boolean);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (1, 'Lemon roast chicken', 'main', 'Chicken thighs roasted on sliced lemon with garlic and thyme', 55, false);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (2, 'Tomato and bread soup', 'starter', 'Ripe tomato and stale bread simmered with garlic and basil', 35, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (3, 'Chickpea stew', 'main', 'Chickpeas and spinach in a smoky tomato sauce', 40, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (4, 'Garlic prawns', 'starter', 'Prawns fried in olive oil with garlic, chilli and a squeeze of lemon', 10, false);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (5, 'Mushroom risotto', 'main', 'Rice stirred with mushrooms, white wine and plenty of butter', 45, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (6, 'Lemon tart', 'dessert', 'Sharp lemon custard in a crisp pastry shell', 90, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (7, 'Baked cod', 'main', 'Cod under a crust of breadcrumbs, parsley and lemon zest', 25, false);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (8, 'Red lentil dal', 'main', 'Lentils cooked soft with ginger, garlic, cumin and tomato', 35, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (9, 'Apple crumble', 'dessert', 'Tart apples under oats, butter and cinnamon', 50, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (10, 'Cucumber salad', 'side', 'Smashed cucumber with sesame, vinegar and raw garlic', 10, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (11, 'Slow beef ragu', 'main', 'Beef shin braised all afternoon in red wine and tomato', 240, false);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (12, 'Eggs in spiced tomato', 'main', 'Eggs poached in tomato and peppers with cumin', 25, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (13, 'Hummus', 'starter', 'Chickpeas blended with tahini, lemon and garlic', 15, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (14, 'Chicken noodle soup', 'starter', 'A clear chicken broth with noodles, ginger and spring onion', 60, false);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (15, 'Roast potatoes', 'side', 'Floury potatoes roasted crisp with rosemary', 70, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (16, 'Chocolate mousse', 'dessert', 'Dark chocolate folded into whipped eggs and chilled', 30, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (17, 'Green beans with almonds', 'side', 'Beans tossed in brown butter with toasted almonds and lemon', 15, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (18, 'Fish tacos', 'main', 'Fried white fish in tortillas with cabbage, lime and tomato salsa', 30, false);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (19, 'Rice pudding', 'dessert', 'Rice baked slowly in milk with nutmeg', 120, true);
INSERT INTO demo.recipes (id, name, course, summary, minutes, vegetarian)
  VALUES (20, 'Pumpkin soup', 'starter', 'Roast pumpkin blended with sage and a little cream', 50, true);
CREATE SEARCH INDEX IF NOT EXISTS ON demo.recipes;
COMMIT SEARCH INDEX ON demo.recipes;
