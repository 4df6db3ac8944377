//! Builds axioms from tokens, by recursive descent with one token of lookahead.

use std::collections::BTreeSet;

use horned_owl::model::*;

use super::{Lexer, Token, facet_named, kind_named};
use crate::model::{Axiom, Entity, EntityKind, Iri, to_data_atom_subject, vocabulary};
use crate::source::{Fault, excerpt};
use crate::syntax::{MAX_DEPTH, Reading, too_deep};

type Parsed<T> = Result<T, Fault>;

pub(crate) struct Parser<'a, L> {
    text: &'a str,
    lexer: L,
    token: Token<'a>,
    /// The end of the token before `token`.
    consumed: usize,
    depth: usize,
    thing: Iri,
    any_literal: Iri,
}

impl<'a, L: Lexer<'a>> Parser<'a, L> {
    pub(crate) fn new(text: &'a str, mut lexer: L) -> Parsed<Self> {
        let build = Build::new_arc();
        let (thing, any_literal) = (
            build.iri(vocabulary::owl::THING),
            build.iri(vocabulary::rdfs::LITERAL),
        );
        Ok(Parser {
            text,
            token: lexer.next()?,
            lexer,
            consumed: 0,
            depth: 0,
            thing,
            any_literal,
        })
    }

    /// Reads axioms, each as one block, up to the end of the ontology and of the file.
    pub(crate) fn body(mut self, reading: &mut Reading) -> Parsed<L> {
        while !matches!(self.token, Token::Close) {
            let start = self.lexer.span().start;
            reading.push(self.axiom()?);
            reading.end_block(start..self.consumed);
        }
        self.advance()?;
        match self.token {
            Token::End => Ok(self.lexer),
            _ => Err(self.expected("nothing after the end of the ontology")),
        }
    }

    fn advance(&mut self) -> Parsed<Token<'a>> {
        self.consumed = self.lexer.span().end;
        Ok(std::mem::replace(&mut self.token, self.lexer.next()?))
    }

    fn expected(&self, wanted: &str) -> Fault {
        Fault::expected(self.text, self.lexer.span().start, wanted)
    }

    /// Reads one construct: `inside` gets its keyword, and gives `None` if it is not `wanted`.
    fn construct<T>(
        &mut self,
        wanted: &str,
        inside: impl FnOnce(&mut Self, &str) -> Parsed<Option<T>>,
    ) -> Parsed<T> {
        let (Token::Open(keyword), start) = (&self.token, self.lexer.span().start) else {
            return Err(self.expected(wanted));
        };
        let keyword = *keyword;
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(too_deep(start));
        }
        self.advance()?;
        let Some(value) = inside(self, keyword)? else {
            return Err(Fault::expected(self.text, start, wanted));
        };
        if !matches!(self.token, Token::Close) {
            return Err(self.expected(&format!("the end of {}", excerpt(keyword))));
        }
        self.depth -= 1;
        self.advance()?;
        Ok(value)
    }

    fn named<T>(
        &mut self,
        keyword: &str,
        inside: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let wanted = if keyword.is_empty() { "`(`" } else { keyword };
        self.construct(wanted, |this, found| {
            (found == keyword).then(|| inside(this)).transpose()
        })
    }

    fn is_at(&self, keyword: &str) -> bool {
        matches!(self.token, Token::Open(found) if found == keyword)
    }

    fn any<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        // Most lists have two items, and a vector that grows by itself starts at four.
        let mut items = Vec::with_capacity(2);
        while !matches!(self.token, Token::Close) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// The grammar often asks for two or more, but tools write lists of one, and read them.
    fn some<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        match self.token {
            Token::Close => Ok(vec![item(self)?]),
            _ => self.any(item),
        }
    }

    fn name<T: From<Iri>>(&mut self, kind: Option<EntityKind>, wanted: &str) -> Parsed<T> {
        if matches!(self.token, Token::Name(_, found) if found.is_none() || kind.is_none() || found == kind)
            && let Token::Name(iri, _) = self.advance()?
        {
            return Ok(iri.into());
        }
        Err(self.expected(wanted))
    }

    fn iri(&mut self) -> Parsed<Iri> {
        self.name(None, "an IRI")
    }

    fn object_property(&mut self) -> Parsed<ObjectProperty<ArcStr>> {
        self.name(Some(EntityKind::ObjectProperty), "an object property")
    }

    fn data_property(&mut self) -> Parsed<DataProperty<ArcStr>> {
        self.name(Some(EntityKind::DataProperty), "a data property")
    }

    fn annotation_property(&mut self) -> Parsed<AnnotationProperty<ArcStr>> {
        self.name(
            Some(EntityKind::AnnotationProperty),
            "an annotation property",
        )
    }

    fn datatype(&mut self) -> Parsed<Datatype<ArcStr>> {
        self.name(Some(EntityKind::Datatype), "a datatype")
    }

    fn anonymous(&mut self) -> Parsed<Option<AnonymousIndividual<ArcStr>>> {
        let Token::Anonymous(individual) = &self.token else {
            return Ok(None);
        };
        let individual = individual.clone();
        self.advance()?;
        Ok(Some(individual))
    }

    fn individual(&mut self) -> Parsed<Individual<ArcStr>> {
        match self.anonymous()? {
            Some(individual) => Ok(individual.into()),
            None => self.name(Some(EntityKind::Individual), "an individual"),
        }
    }

    fn literal(&mut self) -> Parsed<Literal<ArcStr>> {
        if matches!(self.token, Token::Literal(_))
            && let Token::Literal(literal) = self.advance()?
        {
            return Ok(literal);
        }
        Err(self.expected("a literal"))
    }

    fn number(&mut self) -> Parsed<u32> {
        let Token::Number(number) = self.token else {
            return Err(self.expected("a cardinality"));
        };
        self.advance()?;
        Ok(number)
    }

    fn role(&mut self) -> Parsed<ObjectPropertyExpression<ArcStr>> {
        if self.is_at("ObjectInverseOf") {
            return self.named("ObjectInverseOf", Self::role).map(invert);
        }
        Ok(self.object_property()?.into())
    }

    fn class(&mut self) -> Parsed<ClassExpression<ArcStr>> {
        use ClassExpression::*;
        const WANTED: &str = "a class expression";
        if !matches!(self.token, Token::Open(_)) {
            return self.name(Some(EntityKind::Class), WANTED);
        }
        self.construct(WANTED, |it, keyword| {
            Ok(Some(match keyword {
                "ObjectSomeValuesFrom" => ObjectSomeValuesFrom {
                    ope: it.role()?,
                    bce: Box::new(it.class()?),
                },
                "ObjectAllValuesFrom" => ObjectAllValuesFrom {
                    ope: it.role()?,
                    bce: Box::new(it.class()?),
                },
                "ObjectIntersectionOf" => ObjectIntersectionOf(it.some(Self::class)?),
                "ObjectUnionOf" => ObjectUnionOf(it.some(Self::class)?),
                "ObjectComplementOf" => ObjectComplementOf(Box::new(it.class()?)),
                "ObjectOneOf" => ObjectOneOf(it.some(Self::individual)?),
                "ObjectHasValue" => ObjectHasValue {
                    ope: it.role()?,
                    i: it.individual()?,
                },
                "ObjectHasSelf" => ObjectHasSelf(it.role()?),
                "ObjectMinCardinality" => ObjectMinCardinality {
                    n: it.number()?,
                    ope: it.role()?,
                    bce: it.filler()?,
                },
                "ObjectMaxCardinality" => ObjectMaxCardinality {
                    n: it.number()?,
                    ope: it.role()?,
                    bce: it.filler()?,
                },
                "ObjectExactCardinality" => ObjectExactCardinality {
                    n: it.number()?,
                    ope: it.role()?,
                    bce: it.filler()?,
                },
                "DataSomeValuesFrom" => DataSomeValuesFrom {
                    dp: it.data_property()?,
                    dr: it.range()?,
                },
                "DataAllValuesFrom" => DataAllValuesFrom {
                    dp: it.data_property()?,
                    dr: it.range()?,
                },
                "DataHasValue" => DataHasValue {
                    dp: it.data_property()?,
                    l: it.literal()?,
                },
                "DataMinCardinality" => DataMinCardinality {
                    n: it.number()?,
                    dp: it.data_property()?,
                    dr: it.data_filler()?,
                },
                "DataMaxCardinality" => DataMaxCardinality {
                    n: it.number()?,
                    dp: it.data_property()?,
                    dr: it.data_filler()?,
                },
                "DataExactCardinality" => DataExactCardinality {
                    n: it.number()?,
                    dp: it.data_property()?,
                    dr: it.data_filler()?,
                },
                _ => return Ok(None),
            }))
        })
    }

    fn filler(&mut self) -> Parsed<Box<ClassExpression<ArcStr>>> {
        Ok(Box::new(if matches!(self.token, Token::Close) {
            self.thing.clone().into()
        } else {
            self.class()?
        }))
    }

    fn data_filler(&mut self) -> Parsed<DataRange<ArcStr>> {
        if matches!(self.token, Token::Close) {
            Ok(Datatype(self.any_literal.clone()).into())
        } else {
            self.range()
        }
    }

    fn range(&mut self) -> Parsed<DataRange<ArcStr>> {
        if !matches!(self.token, Token::Open(_)) {
            return Ok(self.datatype()?.into());
        }
        self.construct("a data range", |it, keyword| {
            Ok(Some(match keyword {
                "DataIntersectionOf" => DataRange::DataIntersectionOf(it.some(Self::range)?),
                "DataUnionOf" => DataRange::DataUnionOf(it.some(Self::range)?),
                "DataComplementOf" => DataRange::DataComplementOf(Box::new(it.range()?)),
                "DataOneOf" => DataRange::DataOneOf(it.some(Self::literal)?),
                "DatatypeRestriction" => {
                    DataRange::DatatypeRestriction(it.datatype()?, it.some(Self::facet)?)
                }
                _ => return Ok(None),
            }))
        })
    }

    fn facet(&mut self) -> Parsed<FacetRestriction<ArcStr>> {
        if self.is_at("FacetRestriction") {
            return self.named("FacetRestriction", Self::facet);
        }
        let unknown = self.expected("a facet, such as xsd:minInclusive");
        Ok(FacetRestriction {
            f: facet_named(&self.iri()?).ok_or(unknown)?,
            l: self.literal()?,
        })
    }

    fn annotations(&mut self) -> Parsed<BTreeSet<Annotation<ArcStr>>> {
        let mut annotations = BTreeSet::new();
        while self.is_at("Annotation") {
            annotations.insert(self.annotation()?);
        }
        Ok(annotations)
    }

    fn annotation(&mut self) -> Parsed<Annotation<ArcStr>> {
        self.named("Annotation", |it| {
            Ok(Annotation {
                ann: it.annotations()?,
                ap: it.annotation_property()?,
                av: it.value()?,
            })
        })
    }

    fn value(&mut self) -> Parsed<AnnotationValue<ArcStr>> {
        match self.anonymous()? {
            Some(individual) => Ok(individual.into()),
            None if matches!(self.token, Token::Literal(_)) => Ok(self.literal()?.into()),
            None => self.name(None, "an IRI or a literal"),
        }
    }

    fn axiom(&mut self) -> Parsed<Axiom> {
        if self.is_at("Annotation") {
            return Ok(OntologyAnnotation(self.annotation()?).into());
        }
        self.construct("an axiom or the end of the ontology", |it, keyword| {
            let ann = it.annotations()?;
            Ok(it
                .component(keyword)?
                .map(|component| Axiom { component, ann }))
        })
    }

    fn component(&mut self, keyword: &str) -> Parsed<Option<Component<ArcStr>>> {
        Ok(Some(match keyword {
            "Declaration" => self.entity()?.declaration(),
            "SubClassOf" => SubClassOf {
                sub: self.class()?,
                sup: self.class()?,
            }
            .into(),
            "AnnotationAssertion" => {
                let ap = self.annotation_property()?;
                let subject = match self.anonymous()? {
                    Some(individual) => individual.into(),
                    None => self.iri()?.into(),
                };
                AnnotationAssertion {
                    subject,
                    ann: Annotation {
                        ap,
                        av: self.value()?,
                        ann: BTreeSet::new(),
                    },
                }
                .into()
            }
            "ClassAssertion" => ClassAssertion {
                ce: self.class()?,
                i: self.individual()?,
            }
            .into(),
            "ObjectPropertyAssertion" => {
                ObjectPropertyAssertion::new(self.role()?, self.individual()?, self.individual()?)
                    .into()
            }
            "DataPropertyAssertion" => DataPropertyAssertion::new(
                self.data_property()?,
                self.individual()?,
                self.literal()?,
            )
            .into(),
            "NegativeObjectPropertyAssertion" => NegativeObjectPropertyAssertion::new(
                self.role()?,
                self.individual()?,
                self.individual()?,
            )
            .into(),
            "NegativeDataPropertyAssertion" => NegativeDataPropertyAssertion::new(
                self.data_property()?,
                self.individual()?,
                self.literal()?,
            )
            .into(),
            "EquivalentClasses" => EquivalentClasses(self.some(Self::class)?).into(),
            "DisjointClasses" => DisjointClasses(self.some(Self::class)?).into(),
            "DisjointUnion" => DisjointUnion(
                self.name(Some(EntityKind::Class), "a class")?,
                self.some(Self::class)?,
            )
            .into(),
            "SubObjectPropertyOf" => SubObjectPropertyOf {
                sub: self.role_or_chain()?,
                sup: self.role()?,
            }
            .into(),
            "EquivalentObjectProperties" => {
                EquivalentObjectProperties(self.some(Self::role)?).into()
            }
            "DisjointObjectProperties" => DisjointObjectProperties(self.some(Self::role)?).into(),
            "InverseObjectProperties" => inverse_properties(self.role()?, self.role()?),
            "ObjectPropertyDomain" => ObjectPropertyDomain::new(self.role()?, self.class()?).into(),
            "ObjectPropertyRange" => ObjectPropertyRange::new(self.role()?, self.class()?).into(),
            "FunctionalObjectProperty" => FunctionalObjectProperty(self.role()?).into(),
            "InverseFunctionalObjectProperty" => {
                InverseFunctionalObjectProperty(self.role()?).into()
            }
            "ReflexiveObjectProperty" => ReflexiveObjectProperty(self.role()?).into(),
            "IrreflexiveObjectProperty" => IrreflexiveObjectProperty(self.role()?).into(),
            "SymmetricObjectProperty" => SymmetricObjectProperty(self.role()?).into(),
            "AsymmetricObjectProperty" => AsymmetricObjectProperty(self.role()?).into(),
            "TransitiveObjectProperty" => TransitiveObjectProperty(self.role()?).into(),
            "SubDataPropertyOf" => SubDataPropertyOf {
                sub: self.data_property()?,
                sup: self.data_property()?,
            }
            .into(),
            "EquivalentDataProperties" => {
                EquivalentDataProperties(self.some(Self::data_property)?).into()
            }
            "DisjointDataProperties" => {
                DisjointDataProperties(self.some(Self::data_property)?).into()
            }
            "DataPropertyDomain" => {
                DataPropertyDomain::new(self.data_property()?, self.class()?).into()
            }
            "DataPropertyRange" => {
                DataPropertyRange::new(self.data_property()?, self.range()?).into()
            }
            "FunctionalDataProperty" => FunctionalDataProperty(self.data_property()?).into(),
            "DatatypeDefinition" => DatatypeDefinition::new(self.datatype()?, self.range()?).into(),
            "HasKey" => HasKey::new(self.class()?, self.key()?).into(),
            "SameIndividual" => SameIndividual(self.some(Self::individual)?).into(),
            "DifferentIndividuals" => DifferentIndividuals(self.some(Self::individual)?).into(),
            "SubAnnotationPropertyOf" => SubAnnotationPropertyOf {
                sub: self.annotation_property()?,
                sup: self.annotation_property()?,
            }
            .into(),
            "AnnotationPropertyDomain" => {
                AnnotationPropertyDomain::new(self.annotation_property()?, self.iri()?).into()
            }
            "AnnotationPropertyRange" => {
                AnnotationPropertyRange::new(self.annotation_property()?, self.iri()?).into()
            }
            "DLSafeRule" => {
                let mut atoms = |part| self.named(part, |it| it.any(Self::atom));
                Rule {
                    body: atoms("Body")?,
                    head: atoms("Head")?,
                }
                .into()
            }
            "Import" => Import(self.iri()?).into(),
            _ => return Ok(None),
        }))
    }

    fn entity(&mut self) -> Parsed<Entity> {
        if let Token::Name(_, Some(kind)) = self.token {
            return Ok(Entity {
                kind,
                iri: self.iri()?,
            });
        }
        self.construct("an entity, such as a Class", |it, keyword| {
            kind_named(keyword)
                .map(|kind| {
                    Ok(Entity {
                        kind,
                        iri: it.iri()?,
                    })
                })
                .transpose()
        })
    }

    fn role_or_chain(&mut self) -> Parsed<SubObjectPropertyExpression<ArcStr>> {
        match self.token {
            // The second keyword is from a draft of OWL 2, and old tools wrote it.
            Token::Open(keyword @ ("ObjectPropertyChain" | "SubObjectPropertyChain")) => self
                .named(keyword, |it| it.some(Self::role))
                .map(SubObjectPropertyExpression::ObjectPropertyChain),
            _ => Ok(self.role()?.into()),
        }
    }

    fn key(&mut self) -> Parsed<Vec<PropertyExpression<ArcStr>>> {
        let role = |it: &mut Self| Ok(PropertyExpression::from(it.role()?));
        let data = |it: &mut Self| Ok(PropertyExpression::from(it.data_property()?));
        if self.is_at("") {
            return Ok([
                self.named("", |it| it.any(role))?,
                self.named("", |it| it.any(data))?,
            ]
            .concat());
        }
        self.any(|it| {
            if matches!(it.token, Token::Name(_, Some(EntityKind::DataProperty))) {
                data(it)
            } else {
                role(it)
            }
        })
    }

    fn atom(&mut self) -> Parsed<Atom<ArcStr>> {
        self.construct("a rule atom", |it, keyword| {
            Ok(Some(match keyword {
                "ClassAtom" => Atom::ClassAtom {
                    pred: it.class()?,
                    arg: it.argument()?,
                },
                "DataRangeAtom" => Atom::DataRangeAtom {
                    pred: it.range()?,
                    arg: it.data_argument()?,
                },
                "ObjectPropertyAtom" => Atom::ObjectPropertyAtom {
                    pred: it.role()?,
                    args: (it.argument()?, it.argument()?),
                },
                "DataPropertyAtom" => Atom::DataPropertyAtom {
                    pred: it.data_property()?,
                    args: (to_data_atom_subject(it.argument()?), it.data_argument()?),
                },
                "BuiltInAtom" => Atom::BuiltInAtom {
                    pred: it.iri()?,
                    args: it.any(Self::data_argument)?,
                },
                // The shorter keywords are those of old versions of the OWL API.
                "SameIndividualAtom" | "SameAsAtom" => {
                    Atom::SameIndividualAtom(it.argument()?, it.argument()?)
                }
                "DifferentIndividualsAtom" | "DifferentFromAtom" => {
                    Atom::DifferentIndividualsAtom(it.argument()?, it.argument()?)
                }
                _ => return Ok(None),
            }))
        })
    }

    fn variable(&mut self) -> Parsed<Variable<ArcStr>> {
        self.named("Variable", Self::iri).map(Variable)
    }

    fn argument(&mut self) -> Parsed<IArgument<ArcStr>> {
        Ok(if self.is_at("Variable") {
            self.variable()?.into()
        } else {
            self.individual()?.into()
        })
    }

    fn data_argument(&mut self) -> Parsed<DArgument<ArcStr>> {
        Ok(if self.is_at("Variable") {
            DArgument::Variable(self.variable()?)
        } else {
            DArgument::Literal(self.literal()?)
        })
    }
}

pub(crate) fn invert(role: ObjectPropertyExpression<ArcStr>) -> ObjectPropertyExpression<ArcStr> {
    match role {
        ObjectPropertyExpression::ObjectProperty(named) => {
            ObjectPropertyExpression::InverseObjectProperty(named)
        }
        ObjectPropertyExpression::InverseObjectProperty(named) => named.into(),
    }
}

/// The model has inverses of named properties only; any other pair is held as an equivalence.
pub(crate) fn inverse_properties(
    first: ObjectPropertyExpression<ArcStr>,
    second: ObjectPropertyExpression<ArcStr>,
) -> Component<ArcStr> {
    match (first.as_property(), second.as_property()) {
        (Some(first), Some(second)) => {
            InverseObjectProperties(first.clone(), second.clone()).into()
        }
        (None, Some(_)) => EquivalentObjectProperties(vec![invert(first), second]).into(),
        (_, None) => EquivalentObjectProperties(vec![first, invert(second)]).into(),
    }
}
